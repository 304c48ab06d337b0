'use strict';

// The install scripts of a project, which can edit what is in node_modules.

const fs = require('node:fs');
const {join, posix} = require('node:path');
const {manifestOf, textOf} = require('./dependencies');

const HOOKS = ['preinstall', 'install', 'postinstall', 'prepare'];
/** Patches are accounted for by themselves, and the others write to `.git` or nowhere. */
const EDITS_NOTHING =
  /^((npx|yarn|pnpm|bunx) +)?(patch-package|husky|lefthook|only-allow)\b[^<>]*$/;
const ENDINGS = ['', '.js', '.cjs', '.mjs', '.ts', '.json', '/index.js'];

/**
 * The commands that an install of the package in a folder runs, with the scripts that they name.
 *
 * @type {(folder: string) => string[]}
 */
function commandsOf(folder) {
  const scripts = new Map(Object.entries(manifestOf(folder).scripts ?? {}));
  const [names, commands] = [new Set(HOOKS), /** @type {string[]} */ ([])];
  for (const name of names) {
    for (const part of String(scripts.get(name) ?? '').split(/[&|;]+/)) {
      const command = part.trim();
      const [, other] = /^(?:npm|yarn|pnpm|bun) (?:run )?(\S+)$/.exec(command) ?? [];
      if (scripts.has(other)) names.add(other);
      else if (command && !EDITS_NOTHING.test(command)) commands.push(command);
    }
  }
  return commands;
}

/**
 * The commands, and the text of each file that they name, or that such a file names. It is empty
 * where no script can edit a package.
 *
 * @type {(top: string, project: import('./dependencies').Project) => string}
 */
function scriptsOf(top, {root, app}) {
  /** @type {(file: string) => boolean} */
  const isOwnFile = file =>
    !/^\.\.|node_modules|(^|\/)package(-lock)?\.json$/.test(file) &&
    fs.existsSync(join(top, file)) &&
    fs.statSync(join(top, file)).isFile();
  /** @type {(text: string, folders: string[]) => string[]} */
  const named = (text, folders) =>
    [...new Set(text.match(/[\w@./-]{3,200}/g))]
      .filter(word => /[./]/.test(word))
      .flatMap(word => folders.map(folder => posix.join(folder, word)))
      .flatMap(path => ENDINGS.map(ending => path + ending).find(isOwnFile) ?? []);

  const texts = [...new Set([root, app])].flatMap(folder => {
    const found = commandsOf(join(top, folder));
    const files = new Set(named(found.join('\n'), [folder]));
    for (const file of files) {
      const text = textOf(join(top, file)) ?? '';
      found.push(text);
      if (!/\.([cm]?[jt]s|sh|py|rb)$/.test(file) && !text.startsWith('#!')) continue;
      for (const other of named(text, [posix.dirname(file), folder])) files.add(other);
    }
    return found;
  });
  return texts.join('\n');
}

module.exports = {commandsOf, scriptsOf};
