import { Service } from 'beanscope';

@Service()
export class Audit {}
