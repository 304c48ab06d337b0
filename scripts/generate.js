'use strict';

// Usage: node scripts/generate.js [--check]
//
// Writes the files that are made from the rule catalog. With --check, fails if one is out of date.

const {existsSync, readFileSync, writeFileSync} = require('node:fs');
const {join} = require('node:path');
const addon = require('../js/addon');
const {ROOT} = require('./run');

/** @type {{id: string, level: string, effect: string}[]} */
const rules = JSON.parse(addon.ruleCatalog());
const ids = rules.map(rule => rule.id);

/** @type {(description: string) => object} */
const text = description => ({description, type: 'string', minLength: 1});
/** @type {(description: string) => object} */
const list = description => ({
  description,
  type: ['string', 'array'],
  items: {type: 'string'},
  minItems: 1,
});
const platforms = ['ios', 'android', 'macos', 'windows'];
const levels = ['error', 'unverified', 'warning', 'note', 'off'];

const configSchema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'rn-compat-check.config.json',
  type: 'object',
  additionalProperties: false,
  properties: {
    $schema: {type: 'string'},
    against: {
      ...list('Snapshot files and folders, relative to this file.'),
      default: 'native-builds',
    },
    configJson: text('The output of "react-native config", relative to this file.'),
    platform: {
      description: 'Check this platform only.',
      enum: platforms,
    },
    entry: list("The files that the app's bundle starts from, relative to this file."),
    profile: text('The build profile of eas.json that the binaries are of.'),
    reach: {
      description: "Read the app's JS, and lower the findings that it guards or does not reach.",
      type: 'boolean',
      default: true,
    },
    failOn: {
      description: 'The mildest level that fails a run, or that a new build is needed.',
      enum: [...levels.slice(0, 3), 'needs-build'],
      default: 'unverified',
    },
    rules: {
      description: 'The level of each rule.',
      type: 'object',
      additionalProperties: false,
      properties: Object.fromEntries(
        rules.map(({id, level, effect}) => [
          id,
          {description: effect, default: level, allOf: [{$ref: '#/definitions/level'}]},
        ]),
      ),
    },
    ignore: {
      description: 'Waivers. Each covers the findings that match every key that it has.',
      type: 'array',
      items: {
        type: 'object',
        additionalProperties: false,
        required: ['reason'],
        anyOf: ['rule', 'package', 'path'].map(key => ({required: [key]})),
        properties: {
          rule: {enum: ids},
          package: text("A package's name."),
          path: text("A finding's path, with everything under it. * stands for any text."),
          platform: {description: 'It holds for this platform only.', enum: platforms},
          builds: list('It holds for these builds only, by label or by their names in the report.'),
          hashes: {
            description: 'What was reviewed, as the report prints it.',
            type: 'object',
            additionalProperties: false,
            required: ['js', 'native'],
            properties: {js: {type: 'string'}, native: {type: 'string'}},
          },
          reason: text('Why this is safe.'),
        },
      },
    },
  },
  definitions: {level: {enum: levels}},
};

const MARKER = '<!-- The rest is made from src/rules/catalog.rs by `npm run generate`. -->\n';

/** @type {Record<string, (current: string) => string>} */
const FILES = {
  'config.schema.json': () => `${JSON.stringify(configSchema, null, 2)}\n`,
  'docs/rules.md': current => current.split(MARKER)[0] + MARKER + addon.rulesPage(),
  'types/rules.d.ts': () =>
    '// Made from src/rules/catalog.rs by `npm run generate`.\n\n' +
    `export type RuleId =${ids.map(id => `\n  | '${id}'`).join('')};\n`,
};

for (const [file, make] of Object.entries(FILES)) {
  const path = join(ROOT, file);
  const current = existsSync(path) ? readFileSync(path, 'utf8') : '';
  if (current === make(current)) continue;
  if (process.argv.includes('--check')) {
    console.error(`${file} is out of date. Run "npm run generate".`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, make(current));
  }
}
