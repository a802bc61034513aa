import { SpringBootApplication } from 'beanscope';

@SpringBootApplication()
export class NotesApp {}
