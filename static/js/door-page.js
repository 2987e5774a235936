// A door's page on a phone may stay open for a whole shift.

import { keepTrue } from "./door-panels.js";

keepTrue();
