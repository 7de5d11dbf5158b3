/** Imports run one way: ui → worker → pipeline → buffers, with cli beside worker. */
const VALUES_ONLY = { dependencyTypesNot: ['type-only'] };
const TESTS = '\\.test\\.ts$|/testing/';

const forbid = (name, from, to, extra = {}) => ({
  name,
  severity: 'error',
  from: { path: from, pathNot: TESTS },
  to: { path: to, ...extra },
});

/** What a worker and the page share: tables, messages, and a worker's own entry. */
const SHARED_WITH_PAGE = '(/(core-tables|tables?|protocol|frame-reader)|\\.worker)\\.ts$';

module.exports = {
  forbidden: [
    forbid('units-stand-alone', '^src/units', '^src/'),
    forbid('buffers-stand-alone', '^src/buffers/', '^src/(?!buffers/|units)'),
    forbid('pipeline-uses-only-buffers', '^src/pipeline/', '^src/(?!pipeline/|buffers/|units)'),
    forbid('formats-stay-below-worker', '^src/formats/', '^src/(worker|ui|cli|conformance)/'),
    forbid('content-takes-only-types', '^src/content/', '^src/(?!content/|units)', VALUES_ONLY),
    forbid('worker-ignores-page', '^src/worker/', '^src/(ui|cli|conformance)/'),
    forbid('cli-stands-beside-worker', '^src/cli/', '^src/(ui|worker|conformance)/'),
    forbid('page-takes-only-types', '^src/ui/', '^src/(buffers|pipeline|formats|cli|conformance)/', VALUES_ONLY),
    forbid('page-runs-no-worker-code', '^src/ui/', '^src/worker/', { ...VALUES_ONLY, pathNot: SHARED_WITH_PAGE }),
    forbid(
      'shared-files-pull-in-nothing',
      '^src/worker.*/(core-tables|tables|table|protocol|frame-reader)\\.ts$',
      '^src/',
      {
        ...VALUES_ONLY,
        pathNot: `${SHARED_WITH_PAGE}|^src/(content/|units)`,
      },
    ),
    forbid('only-cli-uses-node', '^src/(?!cli/|conformance/)', '', { dependencyTypes: ['core'] }),
    forbid('product-ignores-tests', '^src/', TESTS),
    forbid('engine-ignores-store', '^src/ui/(engine|jobs)/', '^src/ui/state/'),
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default', 'types'] },
  },
};
