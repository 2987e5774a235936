format: odh-assessment/1
area: {height: 3.2 m}
places:
  - {name: Standing, height: 1.5 m}
  - {name: Bending over a chest, height: 0.8 m, ventilation_below: 1}
natural_ventilation: 0.25 ACH
power: {unavailability: feshm-5064/power/on-demand}
fans:
  - {name: Exhaust at the floor (example), direction: exhaust, flow: 500 m^3/h, unavailability: {failure_rate: feshm-4240/fan/fails-to-run, test_interval: 1 month}}
sources:
  - {name: Dry ice in chests (example), gas: dry ice, inventory: 100 kg}
  - {name: CO2 cylinder (example), gas: CO2, inventory: 30 kg}
components:
  - {name: Sublimation in the chests, source: Dry ice in chests (example), planned: true, leak: 5 %/day, basis: Example figures. Weigh a full chest a day apart.}
  - {name: Chest, failure_mode: left open or spilled, source: Dry ice in chests (example), failure_rate: feshm-5064/human/omission-in-procedure, demands: 250 /yr, leak: 3 kg/h, basis: Example figures. Count the openings in a year. Pellets go faster than blocks.}
  - {name: Cylinder valve, failure_mode: external leak, source: CO2 cylinder (example), failure_rate: feshm-4240/valve/leak, leak: 10 kg/h, basis: Example figures. Count the cylinders. The label gives the mass.}
  - {name: Burst disc, failure_mode: opens prematurely, source: CO2 cylinder (example), failure_rate: feshm-5064/valve-relief/premature-open, leak: 30 kg over 5 min, basis: Example figures. The rate is that of a relief valve. A burst disc does not close again.}
  - {name: Cylinder, failure_mode: failure, source: CO2 cylinder (example), failure_rate: feshm-4240/pressure-vessel/failure, leak: sudden, basis: Example figures. One cylinder is taken to empty at once.}
discussion:
  summary: Example figures of the starter “CO₂ or dry-ice store”. Replace the room's height, the places, the ventilation, the sources and every row with this area's own, and then this text. CO₂ poisons before an oxygen monitor sounds.
