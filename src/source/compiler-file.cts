// The path of the compiler that ts-morph carries. Finding it loads nothing.
export = require.resolve('@ts-morph/common/dist/typescript.js', {
  paths: [require.resolve('ts-morph')],
});
