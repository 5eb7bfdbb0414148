// Data flows one way: meter → signal → visit → log → register → workspace → report, dashboard, page.
// docs/architecture.md says why.

const CORE = ['units', 'signal', 'belts', 'drives', 'visit'];

/** Each folder of src/, with the others that it may import. All may import the files at the top of src/. */
const MAY_IMPORT = {
  units: [],
  signal: ['units'],
  belts: ['units'],
  drives: ['units', 'belts'],
  sheets: ['units'],
  meters: ['units', 'signal/types'],
  visit: ['units', 'signal', 'belts', 'drives', 'meters/meter'],
  log: [...CORE, 'sheets', 'meters/meter'],
  register: [...CORE, 'sheets', 'log'],
  workspace: [...CORE, 'sheets', 'log', 'register'],
  report: [...CORE, 'log', 'register', 'workspace'],
  dashboard: [...CORE, 'meters/meter', 'log', 'register', 'workspace'],
  web: [...CORE, 'meters', 'log', 'register', 'workspace', 'report'],
};

const layers = Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
  name: `${folder}-imports-upstream-only`,
  from: { path: `^src/${folder}/` },
  to: { path: '^src/[^/]+/', pathNot: `^src/(${[folder, ...allowed].join('|')})[/.]` },
}));

/** Inside a folder, each part may import only those before it. '' stands for the files at the folder's top. */
const PARTS_IN_ORDER = {
  belts: ['catalogue', 'markings', ''],
  drives: ['geometry', 'duty', 'targets', 'ratings', '', 'design'],
};

const parts = Object.entries(PARTS_IN_ORDER).flatMap(([folder, order]) => {
  const pathOf = (part) => `^src/${folder}/${part ? `${part}/` : '[^/]+$'}`;
  return order.slice(0, -1).map((part, at) => ({
    name: `${folder}-${part || 'top'}-imports-earlier-parts-only`,
    from: { path: pathOf(part) },
    to: { path: order.slice(at + 1).map(pathOf) },
  }));
});

/** Large parts that the way from a pluck to a record can be read without. */
const SIDE_ROOMS = ['meters/files/layouts', 'drives/ratings', 'workspace/import', 'register/symptoms', 'log/sync'];

const sideRooms = SIDE_ROOMS.map((room) => ({
  name: `${room.replaceAll('/', '-')}-has-one-entry`,
  from: { pathNot: `^src/${room}/` },
  to: { path: `^src/${room}/`, pathNot: `^src/${room}/index\\.ts$` },
}));

/** What the terminal and the page share. tsconfig.core.json keeps Node's globals out of the same files. */
const SHARED = `^(device-protocol/|src/index|src/(${[...CORE, 'meters/wire', 'register'].join('|')})/)`;
const PORTABLE_PACKAGES = ['fft.js', 'fastest-levenshtein', 'zod', '@noble/hashes', 'fflate'];
/** Bundled into the page, with their licences, and so needed only to build it. */
const PAGE_PACKAGES = '^node_modules/(preact|idb|jsqr)/';

const rules = [
  ...layers,
  ...parts,
  ...sideRooms,
  { name: 'nothing-imports-cli', from: { pathNot: '^src/cli/' }, to: { path: '^src/cli/' } },
  {
    name: 'only-cli-imports-dashboard',
    from: { pathNot: '^src/(cli|dashboard)/' },
    to: { path: '^src/dashboard/' },
  },
  {
    name: 'core-uses-nothing-of-node',
    from: { path: SHARED },
    to: { reachable: true, pathNot: `^(src/|device-protocol/|node_modules/(${PORTABLE_PACKAGES.join('|')})/)` },
  },
  {
    name: 'dashboard-loads-lazily',
    from: { path: '^src/cli/' },
    to: { path: '^src/dashboard/', dynamic: false, dependencyTypesNot: ['type-only'] },
  },
  { name: 'protocol-stands-alone', from: { path: '^device-protocol/' }, to: { path: '^src/' } },
  { name: 'no-cycles', from: {}, to: { circular: true } },
  { name: 'no-unresolved', from: {}, to: { couldNotResolve: true } },
  {
    name: 'no-development-packages',
    from: {},
    to: { dependencyTypes: ['npm-dev'], dependencyTypesNot: ['type-only'], pathNot: PAGE_PACKAGES },
  },
  { name: 'only-the-page-uses-its-packages', from: { pathNot: '^src/web/page/' }, to: { path: PAGE_PACKAGES } },
  { name: 'nothing-imports-the-page', from: { pathNot: '^src/web/page/' }, to: { path: '^src/web/page/' } },
];

module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
