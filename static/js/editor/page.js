// What the server put into the page: the draft, its routes, and the site's lists.

export const page = JSON.parse(document.getElementById("editor-start").textContent);
