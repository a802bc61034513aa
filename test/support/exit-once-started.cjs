// Preloaded into a real application. It prints STARTED and exits once NestJS has initialised it.
const { NestFactory } = require('@nestjs/core');

for (const method of ['create', 'createApplicationContext']) {
  const create = NestFactory[method].bind(NestFactory);
  NestFactory[method] = async (root) => {
    const application = await create(root, { logger: ['error'] });
    await application.init();
    process.stdout.write('STARTED');
    process.exit(0);
  };
}
