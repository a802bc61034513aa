export const COLOURS = {
  line: '#8a939e',
  own: '#e8f0fe',
  library: '#f1f3f4',
  focus: '#fff2b3',
  cycle: '#d1242f',
  text: '#1f2328',
};
