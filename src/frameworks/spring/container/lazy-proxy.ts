/** A proxy that calls `target` on every use and forwards the operation to the result. */
export function lazyProxy(target: () => unknown): object {
  const real = (): object => Object(target()) as object;
  return new Proxy(
    {},
    {
      get(_, key) {
        const bean = real();
        const value: unknown = Reflect.get(bean, key);
        // Bind methods to the bean, because the proxy does not have its `#private` fields.
        return typeof value === 'function' && key !== 'constructor' ? value.bind(bean) : value;
      },
      set: (_, key, value) => Reflect.set(real(), key, value),
      has: (_, key) => Reflect.has(real(), key),
      deleteProperty: (_, key) => Reflect.deleteProperty(real(), key),
      ownKeys: () => Reflect.ownKeys(real()),
      getPrototypeOf: () => Reflect.getPrototypeOf(real()),
      getOwnPropertyDescriptor(_, key) {
        const descriptor = Reflect.getOwnPropertyDescriptor(real(), key);
        // A proxy may report a property as non-configurable only if its (empty) target has it.
        return descriptor && { ...descriptor, configurable: true };
      },
    },
  );
}
