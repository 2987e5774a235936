# An invented room, described by its equipment alone.
format: odh-assessment/1
area:
  code: SB-NMR
  name: NMR room
  division: TD
  volume: 8 x 6 x 3.5 m
  elevation: 200 m
  building: Science Building
  floor: "1"
  contact: NMR facility, ext. 4410
places:
  - {name: Standing, height: 1.5 m}
natural_ventilation: 0.25 ACH
power: {unavailability: feshm-5064/power/on-demand}
detection: {threshold: 19.5 %, unavailability: 2e-3}
fans:
  - name: Room fan
    direction: exhaust
    flow: 6 ACH
    unavailability: {failure_rate: feshm-4240/fan/fails-to-run, test_interval: 1 month}
equipment:
  - {name: 600 MHz, kind: magnet, helium: 120 L, nitrogen: 100 L, quench_pipe: true, fills: 4 /yr}
  - {name: Fill dewar, kind: dewar, gas: LN2, size: 240 L, fills: 52 /yr, attended: true}
  - {name: Sample gas, kind: cylinder, gas: nitrogen, size: 50 L at 200 bar, count: 4, manifold: false}
