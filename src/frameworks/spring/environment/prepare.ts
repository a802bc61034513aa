// Spring Boot's `prepareEnvironment`: the first sources, then the environment post-processors.
import type { Settings } from '../../shared/engine.js';
import { loadFactoryClasses } from '../auto-configuration/factories.js';
import type { Context } from '../context.js';
import { HIGHEST_PRECEDENCE, rankOfObject, sortByRank, type Rank } from '../ordering.js';
import type { Task } from '../task.js';
import { awaited } from '../user-code/hooks.js';
import { UnknownValue, type Plain } from '../user-code/runtime.js';
import { ACTIVE, ConfigData } from './config-data.js';
import { splitList } from './environment.js';
import { environmentSource, mapSource, type PropertySource } from './property-source.js';

const JSON_KEY = 'spring.application.json';

interface PostProcessor {
  rank: Rank;
  run(): Task<void> | void;
}

export function* prepareEnvironment(
  context: Context,
  { profiles, properties }: Settings,
): Task<void> {
  const { environment, project, args, hooks } = context;
  const given = mapSource(
    '--set',
    Object.entries(properties).map(([key, value]) => [key, { value }]),
  );
  for (const source of [given, args.source].filter(({ size }) => size)) environment.add(source);
  const variables = environmentSource(project.host.variables);
  environment.add(variables);

  const flags = {
    profiles: profiles.flatMap(splitList),
    addsToProperty: Object.hasOwn(properties, ACTIVE),
  };
  const listed = loadFactoryClasses(context, 'EnvironmentPostProcessor').map((type) =>
    hooks.create(type, false),
  );
  const all: PostProcessor[] = [
    ...listed.map((each) => ({
      rank: rankOfObject(context, each),
      run: () => runListed(context, each),
    })),
    { rank: { order: HIGHEST_PRECEDENCE + 5 }, run: () => addJson(context, variables) },
    { rank: { order: HIGHEST_PRECEDENCE + 10 }, run: () => new ConfigData(context).load(flags) },
  ];
  for (const processor of sortByRank(all, ({ rank }) => rank)) yield* processor.run() ?? [];
}

function* runListed(context: Context, processor: Plain): Task<void> {
  const { hooks, trace, runtime, api, environment } = context;
  const method = 'postProcessEnvironment';
  const { label, location } = hooks.linkTo(processor, method);
  const step = trace.begin('environment-post-processor', `run ${label}`, { location, call: label });
  const result = yield* awaited(
    runtime.invoke(processor, method, [api.environment]),
    label,
    location,
  );
  // It often fetches secrets, which the machine that runs the analysis may not be set up for.
  const value = hooks.settle(result, label, 'bean');
  if (result.status !== 'returned' && value instanceof UnknownValue) {
    environment.gap ??= value.cause;
    if (result.status === 'lost') {
      context.reportUnknown(
        ['environment', label],
        `The properties that ${label} adds are unknown.`,
        value.cause,
        location,
      );
    }
  }
  trace.end(step);
}

/** Adds the properties in `SPRING_APPLICATION_JSON`, just above the other variables. */
function addJson(context: Context, variables: PropertySource): void {
  const { environment } = context;
  const found = environment.peek(JSON_KEY);
  if (!found?.value) return;
  const entries = (value: unknown, key: string): [string, { value: string }][] => {
    if (value === null) return [];
    if (typeof value !== 'object') return [[key, { value: String(value) }]];
    const parts = Object.entries(value).flatMap(([name, part]) =>
      entries(
        part,
        Array.isArray(value) ? `${key}[${name}]` : [key, name].filter(Boolean).join('.'),
      ),
    );
    return parts.length > 0 || key === '' ? parts : [[key, { value: '' }]];
  };
  const data = parseObject(found.value);
  if (data) {
    return environment.add(
      mapSource(JSON_KEY, entries(data, '')),
      environment.sources.indexOf(variables),
    );
  }
  const message = `${JSON_KEY}, from ${found.source}, is not a JSON object`;
  environment.gap ??= { reason: 'unreadable', message };
  context.report({
    code: 'malformed-resource',
    key: ['property', JSON_KEY],
    severity: 'error',
    message: `${message}.`,
    help: 'Write it as {"server": {"port": 8080}}.',
  });
}

function parseObject(text: string): object | undefined {
  try {
    const data: unknown = JSON.parse(text);
    return typeof data === 'object' && data !== null && !Array.isArray(data) ? data : undefined;
  } catch {
    return undefined;
  }
}
