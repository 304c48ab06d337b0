// Compiled against the installed package. It is never run.

import type {SchemaType} from '@react-native/codegen/lib/CodegenSchema';
import {compareSchemas, type CompatError, type ErrorCode} from 'rn-compat-check';

declare const schema: SchemaType;

const result = compareSchemas(schema, new Uint8Array());
const status: 'ok' | 'patchable' | 'incompatible' = result.getSummary().status;
const code: ErrorCode = result.getErrors().incompatibilityReport.A.incompatibleSpecs[0].errorCode;
const count =
  result.getSummary().incompatibilityReport.A.incompatibleSpecs[0].changeInformation?.newTypes.size;
const isDeep = (error: CompatError) => error.code === 'ERR_TOO_DEEP';

// @ts-expect-error A number is no schema.
compareSchemas(1, '{}');

export {code, count, isDeep, status};
