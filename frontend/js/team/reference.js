/** The API reference: Swagger UI on the server's own schema. */

import { currentToken } from "../lib/api.js";
import { byId } from "../lib/dom.js";

const root = byId("reference");

const dark = matchMedia("(prefers-color-scheme: dark)");
const followTheme = () => document.documentElement.classList.toggle("dark-mode", dark.matches);
dark.addEventListener("change", followTheme);
followTheme();

// Swagger UI puts each path's link inside a button, where a screen reader cannot make sense of it.
const pathsAsText = ({ React }) => ({ components: { DeepLink: ({ text }) => React.createElement("span", {}, text) } });

window.SwaggerUIBundle({
  domNode: root,
  url: root.dataset.schemaUrl,
  // Its badge would send the schema's address to a site elsewhere.
  validatorUrl: null,
  deepLinking: true,
  plugins: [pathsAsText],
  defaultModelsExpandDepth: -1,
  syntaxHighlight: false,
  requestInterceptor: (request) => ({ ...request, headers: { ...request.headers, "X-CSRFToken": currentToken() } }),
});
