// The name under which tsconfig's `types` can list the globals without the asset modules of `vite/client`.
/// <reference path="./importMeta.d.ts" />
