// The state shared by the main thread and the progress thread, as cells of an `Int32Array`.
export const CELL = { state: 0, files: 1, isShown: 2 };

export const STATE = { working: 0, drawing: 1, done: 2 };

export const CLEAR_LINE = '\r\u001B[K';
