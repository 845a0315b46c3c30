import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { version } from '../../../../package.json';
import { COMPONENTS } from './components';

function describe(application: INestApplication): OpenAPIObject {
  const heading = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('primalq')
    .setDescription('A solve service for scheduling problems.')
    .setVersion(version)
    .addBearerAuth({
      type: 'http',
      bearerFormat: undefined,
      description: 'Needed where the server has API keys.',
    })
    .build();
  const document = SwaggerModule.createDocument(application, heading);
  return {
    ...document,
    components: { ...document.components, schemas: JSON.parse(JSON.stringify(COMPONENTS)) },
  };
}

/** `/openapi.json`, and `/docs`, which makes no request to any other host. */
export function serveOpenApi(application: INestApplication): void {
  SwaggerModule.setup('docs', application, () => describe(application), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'primalq API',
    swaggerOptions: { validatorUrl: null },
  });
}
