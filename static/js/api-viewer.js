const viewer = document.getElementById("api-viewer");

// The page has its own heading.
const withoutInfo = () => ({ components: { InfoContainer: () => null } });

SwaggerUIBundle({
  domNode: viewer,
  url: viewer.dataset.schema,
  plugins: [withoutInfo],
  deepLinking: true,
  validatorUrl: null,
});
