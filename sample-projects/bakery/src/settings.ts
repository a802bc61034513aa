export interface Settings {
  smsGateway: string | undefined;
}

export function readSettings(): Settings {
  return { smsGateway: process.env.SMS_GATEWAY };
}
