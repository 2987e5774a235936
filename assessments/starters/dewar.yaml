format: odh-assessment/1
natural_ventilation: 0.25 ACH
fans:
  - {name: Room exhaust (example), direction: exhaust, flow: 200 cfm, unavailability: {failure_rate: feshm-4240/fan/fails-to-run, test_interval: 1 month}}
power: {unavailability: feshm-5064/power/on-demand}
sources:
  - {name: LN2 dewar (example), gas: nitrogen, inventory: 160 L liquid, pressure: 22 psig, temperature: saturated liquid}
components:
  - name: Normal boil-off
    source: LN2 dewar (example)
    planned: true
    leak: 3 L/day liquid
    basis: Example figures. Take the boil-off from the maker's data sheet.
  - name: Dewar
    failure_mode: loss of vacuum
    source: LN2 dewar (example)
    failure_rate: feshm-5064/dewar/loss-of-vacuum
    leak: sudden
    basis: Example figures. The whole content is taken to escape at once.
  - name: Relief valve
    failure_mode: opens prematurely
    source: LN2 dewar (example)
    failure_rate: feshm-5064/valve-relief/premature-open
    leak: flash
    basis: Example figures. The dewar blows down to room pressure.
  - name: Transfer hose
    failure_mode: leak
    source: LN2 dewar (example)
    failure_rate: feshm-5064/fluid-line/leak
    leak: {orifice: {area: 10 mm^2}}
    basis: Example figures. Count the hoses, and choose the size of the hole.
  - name: Liquid valve
    failure_mode: left open
    source: LN2 dewar (example)
    failure_rate: feshm-5064/human/omission-in-procedure
    demands: 50 /yr
    leak: 2 L/min liquid
    basis: Example figures. Count the fills in a year, and measure the flow.
discussion:
  summary: Example figures of the starter “Dewar in a lab”. Replace the natural ventilation, the fan, the power, the source and every row with this area's own, and then this text.
