// The functions that the `reflect-metadata` polyfill adds to `Reflect`.
import { applyDecorators } from '../classes/decorators.js';
import { known, knownObject } from '../operations/conversions.js';
import type { Run } from '../run/run.js';
import { ClassValue, CollectionValue, either, Unknown } from '../values/index.js';
import type { Entry, ObjectValue, Value } from '../values/index.js';
import type { Methods } from './define.js';

export class MetadataStore {
  private readonly tables = new WeakMap<ObjectValue, Map<Value, CollectionValue>>();

  constructor(private readonly run: Run) {}

  define(key: Value, value: Value, target: ObjectValue, member?: Value): void {
    const members = this.tables.get(target) ?? new Map<Value, CollectionValue>();
    const table =
      members.get(member) ??
      this.run.heap.journal.outside(() => new CollectionValue(this.run.realm.map, 'Map'));
    this.tables.set(target, members.set(member, table));
    table.set(key, value);
  }

  get(key: Value, target: ObjectValue, member?: Value, inherited = true): Value {
    const entry = this.find(key, target, member, inherited);
    return entry?.uncertainty ? either([entry.value, undefined], entry.uncertainty) : entry?.value;
  }

  ownKeys(target: ObjectValue): Value[] {
    return this.tablesOf(target, undefined, false).flatMap(({ entries }) => [...entries.keys()]);
  }

  functions(): Methods {
    const { run } = this;
    const define = ([key, value, target, member]: Value[]): undefined =>
      void this.define(key, value, knownObject(run, target), known(member));
    const read = ([key, target, member]: Value[], inherited: boolean): Value => {
      const object = knownObject(run, target);
      const value = this.get(known(key), object, known(member), inherited);
      const isEmitted = typeof key === 'string' && key.startsWith('design:');
      return value === undefined && isEmitted
        ? run.designTypes.emitted(key, object, member)
        : value;
    };
    const exists = ([key, target, member]: Value[], inherited: boolean): Value => {
      const entry = this.find(known(key), knownObject(run, target), known(member), inherited);
      return entry?.uncertainty ? new Unknown(entry.uncertainty) : entry !== undefined;
    };
    const keys = ([target, member]: Value[], inherited: boolean): Value => {
      const tables = this.tablesOf(knownObject(run, target), known(member), inherited);
      return run.create.array([...new Set(tables.flatMap(({ entries }) => [...entries.keys()]))]);
    };
    return {
      defineMetadata: (_, args) => define(args),
      metadata: (_, [key, value]) =>
        run.create.native('metadata', { invoke: (_self, args) => define([key, value, ...args]) }),
      deleteMetadata: (_, args) => {
        const [key, target, member] = args;
        const existed = exists(args, false);
        this.tables.get(knownObject(run, target))?.get(known(member))?.delete(known(key));
        return existed;
      },
      getMetadata: (_, args) => read(args, true),
      getOwnMetadata: (_, args) => read(args, false),
      hasMetadata: (_, args) => exists(args, true),
      hasOwnMetadata: (_, args) => exists(args, false),
      getMetadataKeys: (_, args) => keys(args, true),
      getOwnMetadataKeys: (_, args) => keys(args, false),
    };
  }

  private find(
    key: Value,
    target: ObjectValue,
    member: Value,
    inherited: boolean,
  ): Entry | undefined {
    return this.tablesOf(target, member, inherited)
      .map(({ entries }) => entries.get(key))
      .find((entry) => entry !== undefined);
  }

  private tablesOf(target: ObjectValue, member: Value, inherited: boolean): CollectionValue[] {
    const found: CollectionValue[] = [];
    for (let link: ObjectValue | null = target; link; link = inherited ? link.prototype : null) {
      // Reading metadata can observe deferred decorators, so apply them first.
      const owner = link instanceof ClassValue ? link : link.getOwn('constructor')?.value;
      if (owner instanceof ClassValue) applyDecorators(this.run, owner, 'all');
      const table = this.tables.get(link)?.get(member);
      if (table) found.push(table);
    }
    return found;
  }
}
