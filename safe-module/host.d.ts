// The parts of React Native and React that this folder uses. Without an app, any may be missing.

export type Members = Record<string, unknown>;

export interface ViewConfig {
  Constants?: Members;
  Commands?: Members;
  NativeProps?: Members;
}

export interface Host {
  TurboModuleRegistry?: {get(name: string): Members | null | undefined};
  NativeModules?: Record<string, Members | null | undefined>;
  NativeEventEmitter?: new (module: Members) => object;
  Platform?: {OS: string};
  UIManager?: Members & {
    hasViewManagerConfig?(name: string): boolean;
    getViewManagerConfig?(name: string): ViewConfig | null | undefined;
    dispatchViewManagerCommand?(view: unknown, command: unknown, args: unknown[]): void;
    updateView?(view: unknown, name: string, props: object): void;
  };
  findNodeHandle?(instance: unknown): unknown;
  requireNativeComponent?(name: string): unknown;
}

/** Globals of the New Architecture. */
export interface Runtime {
  RN$Bridgeless?: boolean;
  nativeFabricUIManager?: {
    findShadowNodeByTag_DEPRECATED?(tag: unknown): unknown;
    setNativeProps?(node: unknown, props: object): void;
  };
}

export interface ReactApi {
  createElement(type: unknown, props: object): unknown;
  forwardRef(render: (props: object, ref: unknown) => unknown): object;
}
