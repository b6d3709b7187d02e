import { Connection, NO_ANSWER } from "./connection";
import { outage } from "./outage";

const IDLE_MS = 60_000;
const WAIT_MS = 30_000;
const SUSPICION_MS = 2_000;

/**
 * postgres.js's own pool does not survive a restart of Postgres when connections are reserved, as
 * Kysely's are, and it waits for ever on a host that has fallen silent. On that pool, through
 * kysely-postgres-js, pool.test.ts and the tests of lost connections in connect.test.ts hang.
 */
export class Pool {
  #url: string;
  #size: number;
  #idle: { connection: Connection; timer: NodeJS.Timeout }[] = [];
  #busy = new Set<Connection>();
  #waiting = new Set<(error?: Error) => void>();
  #watch: NodeJS.Timeout;
  #probing = false;
  #lent = 0;
  #ended = false;
  #onEmpty?: () => void;

  constructor(url: string, size: number) {
    this.#url = url;
    this.#size = size;
    this.#watch = setInterval(() => void this.#probeIfSilent(), SUSPICION_MS / 2).unref();
  }

  async acquire(): Promise<Connection> {
    const connection = await this.#take();
    this.#busy.add(connection);
    return connection;
  }

  async #take(): Promise<Connection> {
    if (this.#ended) throw outage("The database connections were closed.");
    if (this.#lent < this.#size) this.#lent++;
    else await this.#waitForTurn();
    for (let spare = this.#idle.pop(); spare; spare = this.#idle.pop()) {
      clearTimeout(spare.timer);
      if (spare.connection.reusable) return spare.connection;
    }
    try {
      return await this.#open();
    } catch (error) {
      this.#passTurn();
      throw error;
    }
  }

  release(connection: Connection): void {
    this.#busy.delete(connection);
    if (!connection.reusable) {
      void connection.close();
    } else {
      const timer = setTimeout(() => {
        this.#idle = this.#idle.filter((spare) => spare.connection !== connection);
        void connection.close();
      }, IDLE_MS).unref();
      this.#idle.push({ connection, timer });
    }
    this.#passTurn();
  }

  /** Waits for the connections that are in use, then closes them all. */
  async end(): Promise<void> {
    this.#ended = true;
    if (this.#lent > 0) await new Promise<void>((resolve) => (this.#onEmpty = resolve));
    clearInterval(this.#watch);
    const spares = this.#idle.splice(0);
    for (const { timer } of spares) clearTimeout(timer);
    await Promise.all(spares.map(({ connection }) => connection.close()));
  }

  async #open(): Promise<Connection> {
    const started = performance.now();
    const connection = new Connection(this.#url);
    try {
      await connection.open();
      return connection;
    } catch (error) {
      if ((error as Error).message === NO_ANSWER) this.#giveUpIfSilentSince(started);
      throw error;
    }
  }

  /** A host that vanishes closes nothing. A new connection tells that from a slow query. */
  async #probeIfSilent(): Promise<void> {
    if (this.#probing || ![...this.#busy].some(({ waitingMs }) => waitingMs > SUSPICION_MS)) return;
    this.#probing = true;
    await this.#open()
      .then((probe) => probe.close())
      .catch(() => undefined);
    this.#probing = false;
  }

  #giveUpIfSilentSince(time: number): void {
    const all = [...this.#busy, ...this.#idle.map(({ connection }) => connection)];
    if (all.some((connection) => connection.answeredSince(time))) return;
    for (const wake of this.#waiting) wake(outage(NO_ANSWER));
    for (const connection of all) connection.abandon(NO_ANSWER);
  }

  #waitForTurn(): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => wake(outage(`All ${this.#size} database connections stayed busy.`)),
        WAIT_MS,
      );
      const wake = (error?: Error): void => {
        clearTimeout(timer);
        this.#waiting.delete(wake);
        if (error) reject(error);
        else resolve();
      };
      this.#waiting.add(wake);
    });
  }

  #passTurn(): void {
    const [next] = this.#waiting;
    if (next) next();
    else if (--this.#lent === 0) this.#onEmpty?.();
  }
}
