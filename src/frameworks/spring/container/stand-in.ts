/** An object that hands each use of it on to what `target` gives. */
export function globalForErased(target: () => unknown): object {
  const real = (): object => Object(target()) as object;
  return new Proxy(
    {},
    {
      get(_, key) {
        const bean = real();
        const value: unknown = Reflect.get(bean, key);
        // A method has to run on the bean itself, which alone has its `#private` fields.
        return typeof value === 'function' && key !== 'constructor' ? value.bind(bean) : value;
      },
      set: (_, key, value) => Reflect.set(real(), key, value),
      has: (_, key) => Reflect.has(real(), key),
      deleteProperty: (_, key) => Reflect.deleteProperty(real(), key),
      ownKeys: () => Reflect.ownKeys(real()),
      getPrototypeOf: () => Reflect.getPrototypeOf(real()),
      getOwnPropertyDescriptor(_, key) {
        const descriptor = Reflect.getOwnPropertyDescriptor(real(), key);
        // A proxy may call a property fixed only if its own empty target has it.
        return descriptor && { ...descriptor, configurable: true };
      },
    },
  );
}
