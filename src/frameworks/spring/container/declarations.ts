// What loaded code has told of itself: its classes, and the decorators that were applied to them.
import type { Bridge } from '../../../source/compile/index.js';

/** One of the vocabulary's decorators or a composed annotation, as it was called. */
export interface Mark {
  /** The function that was called. A plain `compose(…)` has none. */
  type?: { name: string };
  args?: unknown[];
  /** For a composed annotation, its parameters by name. */
  attributes?: Record<string, unknown>;
  parts: Mark[];
}

/** A mark on a class, on a member or on a parameter. */
export interface AppliedMark {
  mark: Mark;
  member?: string;
  isStatic: boolean;
  parameterIndex?: number;
  /** The only way to a `#private` member. */
  access?: { get?(target: unknown): unknown; set?(target: unknown, value: unknown): void };
}

export interface DeclaredClass {
  file: string;
  position: number;
  /** What `new` is used on: the class, or what its decorators have put in its place. */
  value: object;
  /** In the order of their application, so the lowest on each declaration comes first. */
  marks: AppliedMark[];
}

interface StandardContext extends Pick<AppliedMark, 'access'> {
  kind: string;
  name?: string | symbol;
  static?: boolean;
}

const isStandardContext = (value: unknown): value is StandardContext =>
  typeof value === 'object' && value !== null;

export class Declarations {
  /** The vocabulary's own decorator functions. */
  readonly builtIns = new WeakSet<object>();
  /** The functions that may be composed annotations, with the names that their files give them. */
  readonly functions = new WeakMap<object, { file: string; name: string }>();
  private readonly byValue = new WeakMap<object, DeclaredClass>();
  private readonly byPlace = new Map<string, DeclaredClass>();
  private readonly marks = new WeakMap<object, Mark>();
  /** A standard decorator on a member is not told its class, which is defined right afterwards. */
  private readonly homeless: AppliedMark[] = [];

  classOf(value: unknown): DeclaredClass | undefined {
    return typeof value === 'function' ? this.byValue.get(value) : undefined;
  }

  classAt(file: string, position: number): DeclaredClass | undefined {
    return this.byPlace.get(`${position} ${file}`);
  }

  markOf(value: unknown): Mark | undefined {
    return typeof value === 'function' ? this.marks.get(value) : undefined;
  }

  /** A decorator that changes nothing, and notes where it is put. */
  decoratorFor(mark: Mark): object {
    const decorator = (target: unknown, key?: unknown, detail?: unknown): void =>
      isStandardContext(key)
        ? this.applyStandard(mark, target, key)
        : this.applyExperimental(mark, target, key, detail);
    this.marks.set(decorator, mark);
    return decorator;
  }

  bridgeFor(file: string): Pick<Bridge, 'defined' | 'bound' | 'declared' | 'returned' | 'bare'> {
    return {
      defined: (value, position) => {
        const declared = { file, position, value, marks: this.homeless.splice(0) };
        this.byValue.set(value, declared);
        this.byPlace.set(`${position} ${file}`, declared);
      },
      bound: (value, position) => {
        const declared = this.classAt(file, position);
        if (declared) this.byValue.set(value, Object.assign(declared, { value }));
      },
      declared: (value, name) => void this.functions.set(value, { file, name }),
      returned: (result, call) => {
        const inner = this.markOf(result);
        if (!inner) return result;
        const [type, attributes] = call();
        return this.decoratorFor({ type: type as Mark['type'], attributes, parts: [inner] });
      },
      bare: (decorator) =>
        typeof decorator === 'function' && this.builtIns.has(decorator) ? decorator() : decorator,
    };
  }

  private applyStandard(mark: Mark, target: unknown, context: StandardContext): void {
    const isClass = context.kind === 'class';
    const member = isClass ? undefined : String(context.name);
    this.homeless.push({ mark, member, isStatic: context.static === true, access: context.access });
    // Code that was compiled for an older target decorates a class after it has defined it.
    if (isClass) this.classOf(target)?.marks.push(...this.homeless.splice(0));
  }

  private applyExperimental(mark: Mark, target: unknown, key: unknown, detail: unknown): void {
    const isOnClass = typeof target === 'function';
    const owner = this.classOf(isOnClass ? target : (target as object | undefined)?.constructor);
    owner?.marks.push({
      mark,
      member: key === undefined ? undefined : String(key),
      isStatic: isOnClass && key !== undefined,
      parameterIndex: typeof detail === 'number' ? detail : undefined,
    });
  }
}
