export const JOBS: any[] = [];
export const Job = (): ClassDecorator => (t) => { JOBS.push(t); };
