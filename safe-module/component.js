'use strict';

const {createModule, listOf} = require('./module');

/** @typedef {import('./host').Host} Host */
/** @typedef {import('./host').Members} Members */
/** @typedef {import('./host').Runtime} Runtime */
/** @typedef {import('./host').ViewConfig} ViewConfig */
/** @typedef {import('./index').ComponentOptions<object>} Options */

/** @type {(host: Host, name: string) => ViewConfig | undefined} */
function configOf({UIManager}, name) {
  return (
    (UIManager?.getViewManagerConfig ? UIManager.getViewManagerConfig(name) : UIManager?.[name]) ??
    undefined
  );
}

/**
 * Fabric knows its views by name, and has no config to give for most of them.
 *
 * @type {(host: Host, name: string) => boolean}
 */
const hasView = (host, name) =>
  Boolean(
    host.UIManager?.hasViewManagerConfig
      ? host.UIManager.hasViewManagerConfig(name)
      : configOf(host, name),
  );

/**
 * `UIManager.updateView` does not reach Fabric's views, whose tags are even, and does nothing in
 * bridgeless mode. Fabric's own manager takes the same props, and needs only the tag.
 *
 * @type {(host: Host, name: string, instance: unknown, props: object) => void}
 */
function updateView(host, name, instance, props) {
  const {nativeFabricUIManager: fabric, RN$Bridgeless} = /** @type {Runtime} */ (globalThis);
  const tag = host.findNodeHandle?.(instance);
  const isFabric = RN$Bridgeless === true || (typeof tag === 'number' && tag % 2 === 0);
  const node = isFabric && tag != null && fabric?.findShadowNodeByTag_DEPRECATED?.(tag);
  if (node && fabric?.setNativeProps) fabric.setNativeProps(node, props);
  else if (isFabric && Object(instance).setNativeProps) Object(instance).setNativeProps(props);
  else host.UIManager?.updateView?.(tag, name, props);
}

/**
 * Gives a component the methods that it does not have yet.
 *
 * @type {<T>(component: T, methods: Members) => T}
 */
function withMethods(component, methods) {
  if (Object.isExtensible(component)) {
    const missing = Object.keys(methods).filter(key => !(key in Object(component)));
    missing.forEach(key =>
      Object.defineProperty(component, key, {
        value: methods[key],
        configurable: true,
        writable: true,
      }),
    );
  }
  return component;
}

/**
 * @param {Host} host
 * @param {() => import('./host').ReactApi | undefined} loadReact
 * @param {Options} options
 * @returns {unknown}
 */
function createComponent(host, loadReact, options) {
  const names = listOf(options?.viewName);
  if (names.length === 0)
    throw new Error('SafeModule.component needs a viewName: a name, or a list of names.');
  const {
    mockComponent,
    getComponent = host.requireNativeComponent,
    getVersion,
    propOverrides,
    componentOverrides,
  } = options;
  if (!mockComponent)
    throw new Error(
      `SafeModule.component needs a mockComponent for ${names[0]}, ` +
        'to render where a binary lacks it.',
    );

  const name = names.find(candidate => hasView(host, candidate));
  if (name === undefined || !getComponent) {
    options.onNoModuleFound?.();
    return withMethods(mockComponent, {runCommand() {}, updateView() {}});
  }

  // Android has no module for a view, so its absence is not worth a hook.
  const manager = createModule(host, {
    ...options,
    mock: options.mock ?? {},
    moduleName: `${name}Manager`,
    onNoModuleFound: undefined,
  });
  const config = ((propOverrides || componentOverrides) && configOf(host, name)) || {};
  const constants = config.Constants ?? {};
  const version =
    propOverrides || componentOverrides
      ? String(getVersion ? getVersion(constants) : constants.VERSION)
      : '';
  const props = propOverrides?.[version];
  if (props && config.NativeProps) {
    Object.assign(
      config.NativeProps,
      typeof props === 'function' ? props(config.NativeProps, config, manager) : props,
    );
  }

  const methods = {
    /** @type {(instance: unknown, command: string, ...args: unknown[]) => unknown} */
    runCommand(instance, command, ...args) {
      const [view, method] = [host.findNodeHandle?.(instance), manager[command]];
      if (host.Platform?.OS === 'ios' && typeof method === 'function')
        return method.call(manager, view, ...args);
      return host.UIManager?.dispatchViewManagerCommand?.(
        view,
        configOf(host, name)?.Commands?.[command] ?? command,
        args,
      );
    },
    /** @type {(instance: unknown, props: object) => void} */
    updateView: (instance, props) => updateView(host, name, instance, props),
  };

  // A host component is only a string, which cannot carry the methods.
  const view = /** @type {object} */ (getComponent(name));
  const react = typeof view === 'string' ? loadReact() : undefined;
  const component = withMethods(
    react ? react.forwardRef((props, ref) => react.createElement(view, {...props, ref})) : view,
    methods,
  );
  const override = componentOverrides?.[version];
  return override ? withMethods(override(component, manager), methods) : component;
}

module.exports = {createComponent};
