// The names that projects give to their layers, features and wiring.

export interface LayerConvention {
  readonly layer: string;
  /** A lower ring lies further in. Convention does not order the layers of one ring. */
  readonly ring: number;
  readonly folders: RegExp;
}

export const OUTER_RING = 2;

export const LAYER_CONVENTIONS: readonly LayerConvention[] = [
  { layer: "domain", ring: 0, folders: /^(?:domain|entities)$/i },
  { layer: "application", ring: 1, folders: /^(?:application|use[-_]?cases)$/i },
  { layer: "infrastructure", ring: OUTER_RING, folders: /^(?:infra|infrastructure|adapters|persistence)$/i },
  {
    layer: "presentation",
    ring: OUTER_RING,
    folders: /^(?:presentation|ui|delivery|controllers|interface[-_]?adapters)$/i,
  },
];

/** Folders in which a program is put together. */
export const WIRING_FOLDER =
  /^_*(?:main|boot(?:strap)?|composition(?:[-_]?root)?|di|ioc|container|wiring|factories|dependency[-_]?injection)$/i;

/** Folders whose subfolders are meant to be independent of one another. */
export const FEATURES_FOLDER = /^(?:features|bounded[-_]?contexts)$/i;

/** The subfolder that the features beside it may all use. */
export const SHARED_FOLDER = /^[_@]*(?:shared|common|core|(?:shared[-_]?)?kernel|libs?|utils)$/i;

/** Folders that support the product, and are not one of its layers. */
export const AUXILIARY_FOLDER = /^(?:bin|scripts?|examples?|samples?|docs?|bench(?:marks?)?|__mocks__|\..*)$/i;
