import { createHash, timingSafeEqual } from 'node:crypto';
import {
  applyDecorators,
  type CanActivate,
  Controller,
  createParamDecorator,
  type ExecutionContext,
  HttpException,
  Inject,
  Injectable,
  UnauthorizedException,
  UseGuards,
} from '@nestjs/common';
import { ApiBearerAuth, ApiTags } from '@nestjs/swagger';
import { countRequest, Store } from '@primalq/store';
import type { FastifyRequest } from 'fastify';
import { type ApiSettings, SETTINGS } from '../api-settings';

/** Owns everything on a server without keys. A key for a tenant of this name reaches that data later. */
const DEFAULT_TENANT = 'default';

const tenants = new WeakMap<FastifyRequest, string>();

function digestOf(key: string): Buffer {
  return createHash('sha256').update(key).digest();
}

/** Finds the caller's tenant by its API key, and holds it to its request rate. */
@Injectable()
export class TenantGuard implements CanActivate {
  private readonly keys: readonly { tenant: string; digest: Buffer }[];

  constructor(
    private readonly store: Store,
    @Inject(SETTINGS) private readonly settings: ApiSettings,
  ) {
    this.keys = settings.apiKeys.map(({ tenant, key }) => ({ tenant, digest: digestOf(key) }));
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const tenant = this.keys.length === 0 ? DEFAULT_TENANT : this.identify(request);
    tenants.set(request, tenant);
    const { requestsPerSecond } = this.settings;
    if (this.keys.length > 0 && (await countRequest(this.store, tenant)) > requestsPerSecond) {
      throw new HttpException(`This is more than the limit of ${requestsPerSecond} requests a second.`, 429);
    }
    return true;
  }

  /** Digests have one length, and every key is compared, so the time taken tells nothing. */
  private identify(request: FastifyRequest): string {
    const offered = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (offered === undefined)
      throw new UnauthorizedException('Send an API key as "Authorization: Bearer KEY".');
    const digest = digestOf(offered);
    const [match] = this.keys.filter((key) => timingSafeEqual(key.digest, digest));
    if (match === undefined) throw new UnauthorizedException('The API key is not known.');
    return match.tenant;
  }
}

/** A controller under `/v1`, all of whose routes belong to a tenant. */
export function TenantController(path: string): ClassDecorator {
  return applyDecorators(Controller(`v1/${path}`), UseGuards(TenantGuard), ApiBearerAuth(), ApiTags(path));
}

export const Tenant = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  tenants.get(context.switchToHttp().getRequest()),
);
