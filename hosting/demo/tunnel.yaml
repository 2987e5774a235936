# An invented tunnel, with a helium line along it.
format: odh-assessment/1
area:
  code: SB-TUNNEL
  name: Beam tunnel
  division: TD
  volume: 80 x 4 x 3 m
  equipment_volume: 15 %
  elevation: 200 m
  mixing_length: 20 m
  through_flow: true
  building: Science Building
  floor: "-1"
  contact: Control room, ext. 4411
places:
  - {name: Walkway, height: 1.5 m}
natural_ventilation: 0.1 ACH
power: {unavailability: feshm-5064/power/on-demand}
detection: {threshold: 19.5 %, unavailability: 2e-3, spacing: 20 m}
fans:
  - name: Tunnel fan
    direction: exhaust
    flow: 15000 m^3/h
    count: 2
    unavailability: {failure_rate: feshm-4240/fan/fails-to-run, test_interval: 1 month}
spaces:
  - {name: Access shaft, volume: 150 m^3, level: above, share: 50 %, natural_ventilation: 2 ACH}
sources:
  - {name: Cryomodules, gas: helium, inventory: 2000 L liquid}
components:
  - name: Control valves
    failure_mode: external leak
    source: Cryomodules
    count: 16
    failure_rate: feshm-5064/valve-air-operated/leak
    leak: 30 g/s
    basis: Two on each of eight cryomodules. The flow is invented.
  - name: Welds
    failure_mode: leak
    source: Cryomodules
    count: 120
    failure_rate: feshm-5064/weld/leak
    leak: 30 g/s
    basis: Fifteen on each cryomodule. The flow is invented.
  - name: Supply header
    failure_mode: rupture
    source: Cryomodules
    failure_rate: feshm-5064/header/rupture
    leak: 100 % over 5 min
    basis: One header feeds them all. The time is invented.
