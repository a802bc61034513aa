export const seed = () => 1;
if (require.main === module) process.env.METRICS = 'on';
