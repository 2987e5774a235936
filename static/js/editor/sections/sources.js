// The sources of gas.

import { sectionCards } from "../declared/cards.js";

export const sourcesSection = (form) => sectionCards(form, "sources");
