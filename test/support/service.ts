import { ApiCaller } from './api-caller';
import { type Environment, Program } from './program';
import { type RedisTopology, startRedisTopology } from './redis-topology';

export interface ServiceSetup {
  /** Worker processes, each with one thread unless the environment says otherwise. */
  readonly workers?: number;
  /** For the API and every worker. */
  readonly environment?: Environment;
  /** The service stops it when it stops. */
  readonly redis?: RedisTopology;
}

/** A Redis, an API and workers, all real processes on loopback. Run `npm run build` first. */
export class Service extends ApiCaller {
  api!: Program;
  readonly workers: Program[] = [];
  private readonly programs: Program[] = [];

  private constructor(
    readonly redis: RedisTopology,
    private readonly environment: Environment,
  ) {
    super('');
  }

  static async start({ workers = 1, environment = {}, redis }: ServiceSetup = {}): Promise<Service> {
    const service = new Service(redis ?? (await startRedisTopology()), environment);
    try {
      await Promise.all([
        service.startApi(),
        ...Array.from({ length: workers }, () => service.startWorker()),
      ]);
    } catch (error) {
      await service.stop();
      throw error;
    }
    return service;
  }

  /** Calls go to the new API from then on. It takes the port of the one before, which must have ended. */
  async startApi(environment: Environment = {}): Promise<Program> {
    this.api = this.launch('api', { PORT: URL.parse(this.url)?.port ?? 0, ...environment });
    this.url = (await this.api.ready).replace('0.0.0.0', '127.0.0.1');
    return this.api;
  }

  async startWorker(environment: Environment = {}): Promise<Program> {
    const worker = this.launch('worker', environment);
    this.workers.push(worker);
    void worker.exited.then(() => this.workers.splice(this.workers.indexOf(worker), 1));
    await worker.ready;
    return worker;
  }

  /** Every key of the service that matches a pattern. */
  async keys(pattern = '*'): Promise<string[]> {
    return (await Promise.all((await this.redis.masters()).map((master) => master.keys(pattern)))).flat();
  }

  async stop(): Promise<void> {
    await Promise.all(this.programs.map((program) => program.stop()));
    await this.redis.stop();
  }

  private launch(name: 'api' | 'worker', environment: Environment): Program {
    const program = new Program(name, {
      REDIS_URL: this.redis.url,
      PRIMALQ_THREADS: 1,
      ...this.environment,
      ...environment,
    });
    this.programs.push(program);
    return program;
  }
}
