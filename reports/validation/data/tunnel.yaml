# An invented area, small enough for the reference to solve in a moment.
format: odh-assessment/1
area: {code: TUNNEL, name: Tunnel, division: ANY, volume: 200 x 5 x 4 m, elevation: 400 m, mixing_length: 25 m}
places: [{name: Walkway, height: 1.5 m}]
zones: [{name: Alcove, volume: 60 m^3, ventilation_share: 0.02}]
spaces:
  - {name: Gallery, volume: 300 m^3, share: 30 %, natural_ventilation: 1 ACH}
  - {name: Pit, volume: 20 m^3, share: 10 %, level: below, natural_ventilation: 2 ACH}
natural_ventilation: 0.3 ACH
detection: {threshold: 19.5 %, co2_threshold: 1.5 %, unavailability: 2e-3, spacing: 20 m}
fans:
  - {name: Purge, direction: exhaust, flow: 9000 cfm, count: 2, start: on-alarm, delay: 20 s, unavailability: 1e-2}
common_causes: [{name: One duct, fans: [Purge], beta: 0.1}]
barriers: [{name: Vent line, unavailability: 1e-2}]
planned_background: true
sources:
  - {name: Cryomodule, gas: helium, inventory: 150 L liquid}
  - {name: Chamber gas, gas: Ar/CO2 70/30, inventory: 6000 scf}
components:
  - {name: Relief, source: Cryomodule, failure_rate: 1e-5 /h, leak: 700 scfm, barrier: Vent line}
  - {name: Manifold, source: Chamber gas, failure_rate: 1e-7 /h, leak: sudden, zone: Alcove}
  - {name: Purge, planned: true, source: Cryomodule, demands: 1 /h, times: 2, leak: 100 scf over 5 min}
