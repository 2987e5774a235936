format: odh-assessment/1
natural_ventilation: 1 ACH
power: {unavailability: feshm-5064/power/on-demand}
fans:
  - {name: Store exhaust (example), direction: exhaust, flow: 400 m^3/h, unavailability: {failure_rate: feshm-4240/fan/fails-to-run, test_interval: 1 month}}
sources:
  - {name: Nitrogen bundle (example), gas: nitrogen, inventory: 12 x 50 L at 200 bar, pressure: 200 bar, temperature: 20 C}
  - {name: One stored cylinder (example), gas: argon, inventory: 50 L at 200 bar, pressure: 200 bar, temperature: 20 C}
components:
  - {name: Stored cylinder valves, failure_mode: external leak, source: One stored cylinder (example), count: 20, failure_rate: feshm-4240/valve/leak, leak: {orifice: {diameter: 1 mm}}, blowdown: true, basis: Example figures. Cylinders that stand apart fail one at a time. So the source is one of them and the count is all.}
  - {name: Stored cylinders, failure_mode: failure, source: One stored cylinder (example), count: 20, failure_rate: feshm-4240/pressure-vessel/failure, leak: sudden, basis: Example figures. Count the most that the room holds.}
  - {name: Bundle fittings, failure_mode: leak, source: Nitrogen bundle (example), count: 14, failure_rate: feshm-5064/flange-closure-elbow/leak, leak: {orifice: {diameter: 1 mm}}, blowdown: true, basis: Example figures. The cylinders of a bundle empty together.}
  - {name: Bundle hose, failure_mode: rupture, source: Nitrogen bundle (example), failure_rate: feshm-5064/fluid-line/rupture, leak: {pipe: {diameter: 4 mm, length: 1 m}}, blowdown: true, basis: Example figures. Give the bore and the length up to the break.}
  - {name: Regulator relief, failure_mode: opens prematurely, source: Nitrogen bundle (example), failure_rate: feshm-5064/valve-relief/premature-open, leak: 40 Nm^3/h, basis: Example figures. Leave it out if it vents outdoors.}
  - {name: Bundle change, failure_mode: joint left loose, source: Nitrogen bundle (example), failure_rate: feshm-5064/human/omission-in-procedure, demands: 12 /yr, leak: 5 Nm^3/h, basis: Example figures. Count the changes in a year.}
discussion:
  summary: Example figures of the starter “Cylinder room”. Replace the ventilation, the power, the sources and every row with this area's own, and then this text.
