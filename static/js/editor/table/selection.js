// The active cell and the block that is selected with it. The position after the last row is the new row.

const held = (value, most) => Math.max(0, Math.min(value, most));

export class Selection {
  position = 0;
  // Columns are held by key, since one may appear between them.
  #key = "name";
  #far = { position: 0, key: "name" };

  constructor(view) {
    this.view = view;
  }

  get row() { return this.view.rows[this.position]; }
  get columnIndex() { return this.#indexOf(this.#key); }
  get column() { return this.view.columns[this.columnIndex]; }
  get farCorner() { return [this.#far.position, this.#indexOf(this.#far.key)]; }

  get block() {
    const [position, column] = this.farCorner;
    return {
      top: Math.min(position, this.position),
      bottom: Math.max(position, this.position),
      left: Math.min(column, this.columnIndex),
      right: Math.max(column, this.columnIndex),
    };
  }

  get rows() {
    const { top, bottom } = this.block;
    return this.view.rows.slice(top, bottom + 1);
  }

  get columns() {
    const { left, right } = this.block;
    return this.view.columns.slice(left, right + 1);
  }

  moveTo(position, columnIndex) {
    this.extendTo(position, columnIndex);
    [this.position, this.#key] = [this.#far.position, this.#far.key];
  }

  extendTo(position, columnIndex) {
    const { rows, columns } = this.view;
    this.#far = { position: held(position, rows.length), key: columns[held(columnIndex, columns.length - 1)].key };
  }

  keepInTable() {
    const far = this.farCorner;
    this.moveTo(this.position, this.columnIndex);
    this.extendTo(...far);
  }

  #indexOf(key) {
    return Math.max(0, this.view.columns.findIndex((column) => column.key === key));
  }
}
