const RELAY = "http://localhost:8025";

export class HttpMailer {
  /** Resolves once the relay has taken the message. */
  async send(to: string, text: string): Promise<void> {
    await fetch(`${RELAY}/send/${to}`, { method: "POST", body: text });
  }

  async isReachable(): Promise<boolean> {
    const response = await fetch(`${RELAY}/health`);
    return response.ok;
  }
}
