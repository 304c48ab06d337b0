import {codegenNativeComponent, type CodegenTypes, type ViewProps} from 'react-native';

export interface NativeProps extends ViewProps {
  size?: CodegenTypes.WithDefault<1 | 2 | 3, 1>;
}

export default codegenNativeComponent<NativeProps>('Badge');
