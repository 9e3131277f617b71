/** State that several views of a screen share. */

export function createStore(initial) {
  const listeners = [];
  const store = {
    ...initial,

    /** Calls `listener` once after each change to any of the named values. */
    watch(names, listener) {
      listeners.push({ names, listener });
    },

    set(values) {
      const changed = Object.keys(values).filter((name) => store[name] !== values[name]);
      Object.assign(store, values);
      for (const { names, listener } of listeners) {
        if (names.some((name) => changed.includes(name))) listener();
      }
    },
  };
  return store;
}
