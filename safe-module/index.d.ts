export type Version = string | number;

type Members = Record<string, unknown>;

/** The binary's own member, whose parameters are those of an older version. */
type Original<Member> = Member extends (...args: never[]) => infer Result
  ? (...args: unknown[]) => Result
  : unknown;

/** For each version, the members to replace. A function is called once for the replacement. */
export type Overrides<Module> = {
  readonly [version: Version]: {
    readonly [Key in keyof Module]?:
      | Exclude<Module[Key], (...args: never[]) => unknown>
      | ((original: Original<Module[Key]>, module: Members) => Module[Key]);
  };
};

export interface ModuleOptions<Module> {
  /** The first one that the binary has is used. */
  moduleName: string | readonly string[];
  /** Stands in for a missing module, and for each member that the binary lacks. */
  mock: Module;
  /** By default the module's `VERSION`, also from `getConstants()`. */
  getVersion?: ((module: Members) => unknown) | undefined;
  overrides?: Overrides<Module & {}> | undefined;
  /** Another name for `overrides`. */
  versionOverrides?: Overrides<Module & {}> | undefined;
  /** Puts a `NativeEventEmitter` on `emitter`. */
  isEventEmitter?: boolean | undefined;
  /** Called last, with what `create` returns. */
  onInit?: ((module: Module & {}, version: Version | undefined) => void) | undefined;
  onNoModuleFound?: (() => void) | undefined;
  onVersionFound?: ((version: Version) => void) | undefined;
  /** Called once for each override that is put in place. */
  onOverrideUsed?: ((version: Version, name: string) => void) | undefined;
  /** Called before each call of an overridden method. */
  onOverrideCalled?: ((version: Version, name: string) => void) | undefined;
}

export interface Emitter {
  addListener(
    event: string,
    listener: (...args: never[]) => unknown,
    context?: unknown,
  ): {remove(): void};
  emit(event: string, ...args: unknown[]): void;
  listenerCount(event: string): number;
  removeAllListeners(event?: string): void;
}

/** A native module that is safe to use on any binary. Its type is the mock's, or a given `Spec`. */
export function create<Module extends object>(
  options: ModuleOptions<Module> & {isEventEmitter: true},
): Module & {emitter: Emitter};
export function create<Module extends object>(options: ModuleOptions<Module>): Module;

/** The module options apply to the view's manager, `<viewName>Manager`. */
export interface ComponentOptions<Component> extends Omit<
  ModuleOptions<Members>,
  'moduleName' | 'mock'
> {
  /** The first one that the binary has is used. */
  viewName: string | readonly string[];
  /** Rendered where the binary has none of them. */
  mockComponent: Component;
  /** Gives the real view. `requireNativeComponent` by default; a Fabric view needs its spec. */
  getComponent?: ((name: string) => unknown) | undefined;
  mock?: Members | undefined;
  /** For each version of the view's `Constants`, entries to add to its `NativeProps`. */
  propOverrides?:
    | {
        readonly [version: Version]:
          Members | ((props: Members, config: object, manager: Members) => Members);
      }
    | undefined;
  /** For each version of the view's `Constants`, a function that wraps the component. */
  componentOverrides?:
    | {readonly [version: Version]: (component: Component & {}, manager: Members) => Component & {}}
    | undefined;
}

/** On the mock, these do nothing. */
export interface ViewMethods {
  runCommand(instance: unknown, command: string, ...args: unknown[]): unknown;
  updateView(instance: unknown, props: object): void;
}

/** A native view that is safe to render on any binary. */
export function component<Component>(options: ComponentOptions<Component>): Component & ViewMethods;

export {create as module};

declare const SafeModule: {
  create: typeof create;
  module: typeof create;
  component: typeof component;
};
export default SafeModule;
