import { ConfigurationPropertiesScan, SpringBootApplication } from 'beanscope';

@SpringBootApplication()
@ConfigurationPropertiesScan()
export class NotesApp {}
