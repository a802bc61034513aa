// Records the classes that loaded code defines, and the decorators applied to them.
import type { Bridge } from '../../../source/compile/index.js';

/** A call to one of the vocabulary's decorators or to a composed annotation. */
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
  /**
   * The accessors from a standard decorator's context, the only way to reach a `#private` member.
   */
  access?: { get?(target: unknown): unknown; set?(target: unknown, value: unknown): void };
}

export interface DeclaredClass {
  file: string;
  position: number;
  /** The constructor to instantiate: the class, or the replacement that a decorator returned. */
  value: object;
  /** In the order applied. Decorators on one declaration are applied from bottom to top. */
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
  /** The functions that may be composed annotations, each with its file and declared name. */
  readonly functions = new WeakMap<object, { file: string; name: string }>();
  private readonly byValue = new WeakMap<object, DeclaredClass>();
  private readonly byPlace = new Map<string, DeclaredClass>();
  private readonly marks = new WeakMap<object, Mark>();
  /**
   * Marks waiting for their class. A standard member decorator does not receive the class, which is
   * defined just after it runs.
   */
  private readonly pendingMarks: AppliedMark[] = [];

  classOf(value: unknown): DeclaredClass | undefined {
    return typeof value === 'function' ? this.byValue.get(value) : undefined;
  }

  classAt(file: string, position: number): DeclaredClass | undefined {
    return this.byPlace.get(`${position} ${file}`);
  }

  markOf(value: unknown): Mark | undefined {
    return typeof value === 'function' ? this.marks.get(value) : undefined;
  }

  /** Returns a decorator that only records where it is applied. */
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
        const declared = { file, position, value, marks: this.pendingMarks.splice(0) };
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
    this.pendingMarks.push({
      mark,
      member,
      isStatic: context.static === true,
      access: context.access,
    });
    // Code compiled for an older target applies class decorators after the class is defined.
    if (isClass) this.classOf(target)?.marks.push(...this.pendingMarks.splice(0));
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
