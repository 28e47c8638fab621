// Starts Swagger UI on the spec, aimed at wherever this page was served from.

const spec = await (await fetch("openapi.json")).json();
spec.basePath = new URL(".", location.href).pathname;

// swag cannot put an example on a schema, so the operation carries it.
for (const operation of Object.values(spec.paths).flatMap(Object.values)) {
  for (const parameter of operation.parameters ?? []) {
    const example = operation["x-examples"]?.[parameter.name];
    if (example) spec.definitions[parameter.schema.$ref.split("/").at(-1)].example = example;
  }
}

SwaggerUIBundle({
  spec,
  dom_id: "#swagger-ui",
  validatorUrl: null,
  deepLinking: true,
  displayRequestDuration: true,
  requestInterceptor(request) {
    // People paste the token alone.
    const token = request.headers.Authorization;
    if (token && !/^bearer /i.test(token)) request.headers.Authorization = `Bearer ${token}`;
    return request;
  },
});
