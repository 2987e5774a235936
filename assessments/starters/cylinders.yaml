format: odh-assessment/1
fans:
  - {name: Room exhaust (example), direction: exhaust, flow: 150 cfm, unavailability: {failure_rate: feshm-4240/fan/fails-to-run, test_interval: 1 month}}
power: {unavailability: feshm-5064/power/on-demand}
sources:
  - {name: Two cylinders (example), gas: argon, inventory: 100 L at 200 bar, pressure: 200 bar, temperature: 294 K}
components:
  - name: Purge
    source: Two cylinders (example)
    planned: true
    leak: 5 slpm
    basis: Example figures. Give the flow that the work needs.
  - name: Cylinder valves
    failure_mode: external leak
    source: Two cylinders (example)
    count: 2
    failure_rate: feshm-4240/valve/leak
    leak: {orifice: {diameter: 1 mm}}
    basis: Example figures. Cylinders on one manifold empty together.
  - name: Regulator relief
    failure_mode: opens prematurely
    source: Two cylinders (example)
    failure_rate: feshm-5064/valve-relief/premature-open
    leak: 50 scfm
    basis: Example figures. Take the flow from the regulator's data sheet.
  - name: Fittings
    failure_mode: leak
    source: Two cylinders (example)
    count: 8
    failure_rate: feshm-5064/flange-closure-elbow/leak
    leak: {orifice: {diameter: 1 mm}}
    basis: Example figures. Count the fittings, and choose the size of the hole.
  - name: Cylinder
    failure_mode: failure
    source: Two cylinders (example)
    count: 2
    failure_rate: feshm-4240/pressure-vessel/failure
    leak: sudden
    basis: Example figures. Both cylinders are taken to empty at once.
discussion:
  summary: Example figures of the starter “Gas cylinders”. Replace the fan, the power, the source and every row with this area's own, and then this text.
