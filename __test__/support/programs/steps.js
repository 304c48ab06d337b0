'use strict';

// A value is an expression, with the steps that still lead from it to a use of the native member.
// `mock` makes an expression that gives another after the step.

const read = name => ({name, apply: it => `${it}.${name}`, mock: it => `({${name}: ${it}})`});
const method = name => ({apply: it => `${it}.${name}()`, mock: it => `({${name}: () => ${it}})`});
const CALL = {apply: it => `${it}()`, mock: it => `(() => ${it})`};
const NEW = {apply: it => `(new (${it})())`, mock: it => `(function () { return ${it}; })`};
const FIRST = {apply: it => `${it}[0]`, mock: it => `[${it}]`};
const AWAIT = {mock: it => `Promise.resolve(${it})`};

/** Takes the steps. Outside an async function, what follows a promise goes in its `then`. */
function finish(code, steps, isAsync = false) {
  const [step, ...rest] = steps;
  if (!step) return code;
  if (step !== AWAIT) return finish(step.apply(code), rest, isAsync);
  return isAsync
    ? finish(`(await ${code})`, rest, true)
    : `${code}.then(it => ${finish('it', rest)})`;
}

/** An expression on which the steps can be taken, and that gives `last` after them. */
const mock = (steps, last) => steps.reduceRight((inner, step) => step.mock(inner), last);

module.exports = {AWAIT, CALL, FIRST, NEW, finish, method, mock, read};
