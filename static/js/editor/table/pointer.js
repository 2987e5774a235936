// The table under a mouse or a finger: select, drag, open a cell, and sort by a heading.

export function watchPointer(table) {
  const { grid, selection, view } = table;
  const isOnControl = (event) => event.target.closest(".cell-editor, .cell-tool");
  let isDragging = false;
  let tappedAgain = false;

  // A press on a row's number selects all of the row.
  function select([position, column], extend) {
    if (column >= 0) return table.select(position, column, { extend });
    table.select(extend ? selection.position : position, 0);
    selection.extendTo(position, view.columns.length - 1);
    return table.refresh();
  }

  grid.element.addEventListener("pointerdown", (event) => {
    tappedAgain = event.pointerType === "touch" && Boolean(event.target.closest(".active"));
  });
  grid.element.addEventListener("mousedown", (event) => {
    const cell = grid.locate(event.target);
    if (!cell || isOnControl(event) || event.button !== 0) return;
    event.preventDefault();
    isDragging = true;
    select(cell, event.shiftKey);
  });
  grid.element.addEventListener("mousemove", (event) => {
    isDragging &&= event.buttons === 1;
    const cell = isDragging && grid.locate(event.target);
    if (cell && String(cell) !== String(selection.farCorner)) select(cell, true);
  });
  document.addEventListener("mouseup", () => (isDragging = false));
  grid.element.addEventListener("dblclick", (event) => {
    const cell = grid.locate(event.target);
    if (!cell || isOnControl(event)) return;
    if (cell[1] < 0) table.openTool({ wholeRow: true });
    else table.edit();
  });
  grid.element.addEventListener("click", (event) => {
    const key = event.target.closest("[role=columnheader]")?.dataset.key;
    if (key) table.sortBy(view.columns.find((column) => column.key === key));
    else if (tappedAgain && !isOnControl(event)) table.edit();
  });
}
