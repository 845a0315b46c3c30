import { applyDecorators, ValidationPipe } from '@nestjs/common';
import { ApiPropertyOptional } from '@nestjs/swagger';
import { InputError } from '@primalq/problems';
import { Transform } from 'class-transformer';
import { IsIn, IsInt, IsNumber, IsOptional, IsString, Matches, Max, Min } from 'class-validator';

const LONGEST_WAIT_SECONDS = 300;

export const queryPipe = new ValidationPipe({
  transform: true,
  whitelist: true,
  forbidNonWhitelisted: true,
  stopAtFirstError: true,
  exceptionFactory: (errors) =>
    new InputError(
      errors.map(({ property, constraints = {} }) => ({
        path: property,
        message:
          'whitelistValidation' in constraints ? 'unknown query parameter' : Object.values(constraints)[0],
      })),
    ),
});

const toNumber = Transform(({ value }) =>
  typeof value === 'string' && value.trim() !== '' ? Number(value) : value,
);

export function NumberParameter(
  type: 'integer' | 'number',
  minimum: number,
  maximum: number,
  description: string,
): PropertyDecorator {
  const options = {
    message: `must be a ${type === 'integer' ? 'whole number' : 'number'} from ${minimum} to ${maximum}`,
  };
  return applyDecorators(
    ApiPropertyOptional({ type, minimum, maximum, description }),
    toNumber,
    IsOptional(),
    type === 'integer' ? IsInt(options) : IsNumber({}, options),
    Min(minimum, options),
    Max(maximum, options),
  );
}

export function WordParameter(words: readonly string[], description: string): PropertyDecorator {
  return applyDecorators(
    ApiPropertyOptional({ type: 'string', enum: [...words], description }),
    IsOptional(),
    IsIn(words, { message: `must be one of ${words.join(', ')}` }),
  );
}

export function TextParameter(description: string): PropertyDecorator {
  return applyDecorators(
    ApiPropertyOptional({ type: 'string', description }),
    IsOptional(),
    IsString({ message: 'must be given once' }),
  );
}

export function CursorParameter(shape: RegExp): PropertyDecorator {
  return applyDecorators(
    ApiPropertyOptional({ type: 'string', description: 'The `nextCursor` of the page before.' }),
    IsOptional(),
    Matches(shape, { message: 'is not a cursor that this list gave' }),
  );
}

export class WaitQuery {
  @NumberParameter(
    'number',
    0,
    LONGEST_WAIT_SECONDS,
    'Holds the reply until the end, or for this many seconds.',
  )
  wait?: number;
}

export class PageQuery {
  @NumberParameter('integer', 1, 1000, 'The most items on a page; 100 by default.')
  limit: number = 100;
}

export class IdPageQuery extends PageQuery {
  @CursorParameter(/^(job|bat|whk)_[0-9a-z]{22}(_\d{1,9})?$/)
  cursor?: string;
}
