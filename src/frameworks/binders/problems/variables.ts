import { describeUse, list, shellWord, type Problem, type Report } from '../../../model/index.js';

const ABOUT_A_TOKEN = ['not-bound', 'no-class', 'no-provider'];

/** Says so if a problem's token is bound only for some values of a variable. */
export function withVariables(problem: Problem, report: Report): Problem {
  const { absentBeans, environment, switches = [] } = report;
  const [kind, token] = problem.key;
  const { condition } = absentBeans.find((each) => each.name === token && each.condition) ?? {};
  const deciding = switches.filter(
    ({ name, location }) =>
      condition?.facts.some(({ key }) => key === name) ??
      JSON.stringify(location) === JSON.stringify(problem.location),
  );
  if (!ABOUT_A_TOKEN.includes(kind) || deciding.length === 0) return problem;
  const uses = environment.properties.filter(({ key }) =>
    deciding.some(({ name }) => name === key),
  );
  const flags = deciding.flatMap(({ name, values }) =>
    values.filter(Boolean).map((value) => `--env ${shellWord(`${name}=${value}`)}`),
  );
  const advice = flags.length > 0 ? ` Try ${list([...new Set(flags)], 'or')}.` : '';
  return { ...problem, help: `Here, ${list(uses.map(describeUse))}.${advice} ${problem.help}` };
}
