// The three result views of @react-native/compatibility-check, under its own type names.

export interface NamedShape<T> {
  readonly name: string;
  readonly optional: boolean;
  readonly typeAnnotation: T;
}

export type EnumMemberType = 'NumberTypeAnnotation' | 'StringTypeAnnotation';

export interface EnumMember {
  readonly name: string;
  /** Bare up to codegen 0.77. */
  readonly value: TypeAnnotation | string | number;
}

/** An annotation, echoed as its schema spells it. */
export type TypeAnnotation =
  | {
      readonly type: `${SimpleKind}TypeAnnotation`;
    }
  | {readonly type: 'BooleanLiteralTypeAnnotation'; readonly value: boolean}
  | {readonly type: 'NumberLiteralTypeAnnotation'; readonly value: number}
  | {readonly type: 'StringLiteralTypeAnnotation'; readonly value: string}
  | {
      readonly type: 'ArrayTypeAnnotation' | 'PromiseTypeAnnotation';
      readonly elementType?: TypeAnnotation;
    }
  | {
      readonly type: 'NullableTypeAnnotation' | 'EventEmitterTypeAnnotation';
      readonly typeAnnotation: TypeAnnotation;
    }
  | {readonly type: 'GenericObjectTypeAnnotation'; readonly dictionaryValueType?: TypeAnnotation}
  | {readonly type: 'ReservedTypeAnnotation' | 'TypeAliasTypeAnnotation'; readonly name: string}
  | {readonly type: 'EnumDeclaration'; readonly name: string; readonly memberType: EnumMemberType}
  | {
      readonly type: 'EnumDeclarationWithMembers';
      readonly name: string;
      readonly memberType: EnumMemberType;
      readonly members: readonly EnumMember[];
    }
  | {
      readonly type: 'ObjectTypeAnnotation';
      readonly properties: readonly NamedShape<TypeAnnotation>[];
      readonly baseTypes?: readonly string[];
    }
  | {
      readonly type: 'FunctionTypeAnnotation';
      readonly params: readonly NamedShape<TypeAnnotation>[];
      readonly returnTypeAnnotation: TypeAnnotation;
    }
  | {
      readonly type: 'UnionTypeAnnotation' | 'StringLiteralUnionTypeAnnotation';
      readonly types?: readonly TypeAnnotation[];
      /** In place of `types`, from older codegen. */
      readonly memberType?: string;
    };

export type TypeComparisonError = {message: string; previousError?: TypeComparisonError} & (
  | {
      type: 'TypeAnnotationComparisonError';
      newerAnnotation: TypeAnnotation;
      olderAnnotation: TypeAnnotation;
    }
  | {
      type: 'PropertyComparisonError';
      mismatchedProperties: {property: string; fault?: TypeComparisonError}[];
    }
  | {
      type: 'MemberComparisonError';
      mismatchedMembers: {member: string; fault?: TypeComparisonError}[];
    }
);

export interface PropertiesComparisonResult {
  addedProperties?: NamedShape<TypeAnnotation>[];
  missingProperties?: NamedShape<TypeAnnotation>[];
  madeStrict?: {property: string; furtherChange?: TypeChange}[];
  madeOptional?: {property: string; furtherChange?: TypeChange}[];
  nestedPropertyChanges?: [string, TypeChange][];
}

export type TypeChange = {errorLog: TypeComparisonError} & (
  | {status: 'properties'; propertyLog: PropertiesComparisonResult}
  | {
      status: 'members';
      memberLog:
        | {memberKind: 'enum'; addedMembers?: EnumMember[]; missingMembers?: EnumMember[]}
        | {memberKind: 'union'; addedMembers?: TypeAnnotation[]; missingMembers?: TypeAnnotation[]};
    }
  | {
      status: 'functionChange';
      functionChangeLog: {
        returnType?: TypeChange;
        parameterTypes?: {typeKind: 'parameter'; nestedChanges: [number, number, TypeChange][]};
      };
    }
  | {
      status: 'nullableChange';
      nullableLog: {
        typeRefined: boolean;
        optionsReduced: boolean;
        interiorLog: TypeChange | {status: 'matching'} | null;
        newType: TypeAnnotation;
        oldType: TypeAnnotation;
      };
    }
);

export type ErrorCode =
  | 'addedProps'
  | 'removedProps'
  | 'incompatibleTypes'
  | 'requiredProps'
  | 'optionalProps'
  | 'nonNullableOfNull'
  | 'nullableOfNonNull'
  | 'removedMemberCases'
  | 'addedMemberCases'
  | 'removedModule'
  | 'removedComponent';

export interface TypeStore {
  typeName: string;
  typeInformation: TypeAnnotation;
}

export interface ObjectTypeChangeStore {
  typeName: string;
  newType: TypeAnnotation;
  oldType: TypeAnnotation;
  propertyChange: PropertiesComparisonResult;
}

export interface ErrorStore {
  typeName: string;
  errorCode: ErrorCode;
  errorInformation: TypeComparisonError;
}

export interface DiffSet {
  newTypes: Set<TypeStore>;
  deprecatedTypes: Set<TypeStore>;
  objectTypeChanges: Set<ObjectTypeChangeStore>;
  incompatibleChanges: Set<ErrorStore>;
}

export interface ExportableDiffSet {
  newTypes: TypeStore[];
  deprecatedTypes: TypeStore[];
  objectTypeChanges: ObjectTypeChangeStore[];
  incompatibleChanges: ErrorStore[];
}

export interface NativeSpecErrorStore<Changes = DiffSet> {
  nativeSpecName: string;
  omitted: boolean;
  errorCode: ErrorCode;
  errorInformation?: TypeComparisonError;
  changeInformation?: Changes;
}

export interface FormattedErrorStore {
  message: string;
  errorCode: ErrorCode;
}

export interface DiffSummary<Spec = NativeSpecErrorStore> {
  /** `patchable`: the js side has a module or component that the native side lacks. */
  status: 'ok' | 'patchable' | 'incompatible';
  incompatibilityReport: Record<string, {framework: 'ReactNative'; incompatibleSpecs: Spec[]}>;
}

export type FormattedDiffSummary = DiffSummary<FormattedErrorStore>;

export interface ExportableSchemaDiff {
  name: string;
  framework: 'ReactNative';
  status: 'new' | 'deprecated' | {incompatibleSpecs: NativeSpecErrorStore<ExportableDiffSet>[]};
}

type SimpleKind =
  | 'Any'
  | 'ArrayBuffer'
  | 'Boolean'
  | 'Double'
  | 'Float'
  | 'Generic'
  | 'Int32'
  | 'Mixed'
  | 'Number'
  | 'String'
  | 'Void';
