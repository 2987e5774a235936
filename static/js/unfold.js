// A link into a closed fold opens it. Not every browser does that by itself.

function unfold() {
  const target = document.getElementById(location.hash.slice(1));
  const fold = target?.closest("details");
  if (!target || !fold) return;
  fold.open = true;
  target.scrollIntoView();
}

window.addEventListener("hashchange", unfold);
unfold();
