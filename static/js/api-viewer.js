const viewer = document.getElementById("api-viewer");

const fittedToThePage = ({ React }) => ({
  components: {
    // The page has its own heading.
    InfoContainer: () => null,
    // The viewer puts this link inside a button, where a screen reader cannot use it.
    DeepLink: ({ text }) => React.createElement("span", null, text),
  },
});

SwaggerUIBundle({
  domNode: viewer,
  url: viewer.dataset.schema,
  plugins: [fittedToThePage],
  deepLinking: true,
  syntaxHighlight: false,
  validatorUrl: null,
});
