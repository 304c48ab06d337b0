'use strict';

// Turns the one-line specs of __test__/rules and of the rule catalog into TypeScript and schemas.
//
//   f(): void                      the members of module Demo
//   view title?: string            the props of component View
//   view commands focus(); blur()  its commands
//   type A = {...} :: f(): A       declarations come first
//   ... [name Other] [file NativeMoved] [get] [options {interfaceOnly: true}]
//   ... && ...                     two spec files
//   (no spec)

const {TypeScriptParser} = require('@react-native/codegen/lib/parsers/typescript/parser');

function specFile(line) {
  const settings = {};
  const text = line.replace(
    / \[(name|file|get|options) ?((?:[^[\]]|\[.*?\])*)\]/g,
    (_, key, value) => {
      settings[key] = value;
      return '';
    },
  );
  const [body, declarations = ''] = text.split(' :: ').reverse();
  if (!/^view\b/.test(body)) {
    const lookup = 'get' in settings ? 'get' : 'getEnforcing';
    const source = `${declarations}
export interface Spec extends TurboModule {
  ${body.replaceAll('; ', ';\n  ')}
}
export default TurboModuleRegistry.${lookup}<Spec>('${settings.name ?? 'Demo'}');\n`;
    return [`${settings.file ?? 'NativeDemo'}.ts`, source];
  }
  const [props, commandList] = body.slice(4).split('commands ');
  const commands = commandList
    ?.split('; ')
    .map(command => command.match(/^(\w+)\((.*)\)$/).slice(1));
  const signature = ([name, params]) =>
    `${name}: (view: React.ElementRef<ViewType>, ${params}) => void;`;
  const commandSource =
    commands &&
    `interface NativeCommands {
  ${commands.map(signature).join('\n  ')}
}
export const Commands = codegenNativeCommands<NativeCommands>({
  supportedCommands: ${JSON.stringify(commands.map(([name]) => name))},
});`;
  const source = `${declarations}
export interface NativeProps extends ViewProps {${props}}
${commandSource ?? ''}
export default codegenNativeComponent<NativeProps>(
  '${settings.name ?? 'View'}', ${settings.options ?? '{}'},
) as HostComponent<NativeProps>;\n`;
  return [`${settings.file ?? 'ViewNativeComponent'}.ts`, source];
}

/** `{file name: source}`. */
const specFiles = line =>
  Object.fromEntries(line.includes('(no spec)') ? [] : line.split(' && ').map(specFile));

const specSource = line => specFile(line)[1];

function specSchema(line) {
  const parse = ([name, source]) => new TypeScriptParser().parseString(source, name).modules;
  return {modules: Object.assign({}, ...Object.entries(specFiles(line)).map(parse))};
}

module.exports = {specFiles, specSchema, specSource};
