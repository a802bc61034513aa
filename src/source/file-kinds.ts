export const isDeclarationFile = (path: string): boolean => /\.d\.[cm]?ts$/.test(path);
export const isJavaScript = (path: string): boolean => /\.[cm]?jsx?$/.test(path);
export const isTestFile = (path: string): boolean =>
  /\.(test|spec|e2e-spec)\.[cm]?[jt]sx?$/.test(path);
export const withoutExtension = (path: string): string => path.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
export const isTypeScript = (path: string): boolean => /\.[cm]?tsx?$/.test(path);
