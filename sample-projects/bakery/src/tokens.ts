export const TOKENS = {
  Settings: Symbol.for('Settings'),
  Oven: Symbol.for('Oven'),
  Notifier: Symbol.for('Notifier'),
  Ledger: Symbol.for('Ledger'),
};
