'use strict';

// Notes the environment variables that a config reads.

/** These describe the machine, the terminal or this run, and no build. */
const OF_THE_MACHINE = new RegExp(
  `^(${[
    'PATH(EXT)?|HOME|USER(NAME|PROFILE)?|SHELL|COMSPEC|PWD|INIT_CWD|TMP(DIR)?|TEMP|LANG|LC_\\w+',
    '(COLOR)?TERM\\w*|(FORCE|NO)_COLOR|DEBUG|NODE_\\w+|npm_\\w+',
    '_*EXPO_(DEBUG|OFFLINE|NO_TELEMETRY|ENV_LOADED)',
  ].join('|')})$`,
  'i',
);

/** @type {(text: string, pattern: RegExp) => string[]} */
const captured = (text, pattern) => [...text.matchAll(pattern)].map(match => match[1]);

/** @param {import('./callers').Callers} callers */
function watchVariables(callers) {
  const real = process.env;
  /** @type {Set<string>} */
  const asked = new Set();
  /** @type {Set<string>} Those that code went through, as `{...process.env}` does. */
  const listed = new Set();
  /** @type {(name: string | symbol) => void} */
  const note = name => {
    if (typeof name !== 'string' || listed.has(name) || !callers.isConfig()) return;
    // The set keeps the order of the last reads.
    asked.delete(name);
    asked.add(name);
  };

  process.env = new Proxy(real, {
    get: (_, name) => (note(name), Reflect.get(real, name)),
    has: (_, name) => (note(name), Reflect.has(real, name)),
    set: (_, name, value) => Reflect.set(real, name, value),
    ownKeys() {
      if (callers.isConfig()) for (const name of Object.keys(real)) listed.add(name);
      return Reflect.ownKeys(real);
    },
  });

  return {
    wereListed: () => listed.size > 0,
    /**
     * @param {string[]} envFiles Their text. A value in them can be made of other variables.
     * @returns {object} The fields about variables of `Outcome` in src/config/expo/child.rs.
     */
    read(envFiles) {
      const code = callers.ownCode();
      const words = new Set(code.split(/\W+/));
      const names = [
        ...asked,
        ...[...listed].filter(name => words.has(name)),
        // A mod that introspection does not run reads its variables unseen.
        ...captured(code, /\bprocess\.env\??(?:\.|\[['"`])(\w+)/g),
        // Only braces tell a name from a part of a password.
        ...captured(envFiles.join('\n'), /\$\{(\w+)/g),
        ...captured(envFiles.join('\n'), /\$(\w+)/g).filter(name => name in real),
      ];
      const ofBuild = names.filter(name => !OF_THE_MACHINE.test(name) && !(name in {}));
      const seen = [...names, ...listed].filter(name => !OF_THE_MACHINE.test(name));
      return {
        variables: Object.fromEntries(ofBuild.map(name => [name, real[name] ?? null])),
        lastUnset: [...asked].findLast(name => ofBuild.includes(name) && !(name in real)),
        readsMode: names.includes('NODE_ENV'),
        seen: seen.map(name => real[name]).filter(value => typeof value === 'string'),
      };
    },
  };
}

module.exports = {watchVariables};
