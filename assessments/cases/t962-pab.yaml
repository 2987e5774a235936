# T962 PAB ODH Analysis (R. Sanders, 2008), with the figures that it used.
format: odh-assessment/1
title: T962 in the Proton Assembly Building
standard: partial-pressure
area: {code: PAB, name: Proton Assembly Building main hall, division: PPD, volume: 122500 ft^3, pressure: 750 mmHg}
zones:
  - {name: Bottom two feet, volume: 9800 ft^3}
fans:
  - {name: Mixing fan, direction: supply, flow: 2000 cfm, unavailability: 7.0e-4}
sources:
  - {name: Cryostat, gas: argon}  # taken as endless
  - {name: Portable dewar, gas: argon, inventory: 2156.44 scf}
modes:
  - name: Running beside Flare
    external: [{name: Flare, phi: 4.57e-9 /h}]
components:
  - name: Inner vessel fails, jacket end and side flanges leak
    source: Cryostat
    failure_rate: 1.6e-6 /h
    leak: 393.88 scfm
    basis: One dewar and two flanges.
  - {name: Inner and vacuum vessels both fail, failure_rate: 1.6e-6 /h, conditional_probability: 1.0e-6, fatality_factor: 1, basis: Both within one hour; taken as fatal.}
  - {name: Argon pipe sections, source: Cryostat, count: 5, failure_rate: feshm-5064/pipe-under-3in/rupture, leak: 61.97 lb/h}
  - {name: Argon valves, source: Cryostat, count: 40, failure_rate: feshm-5064/valve-air-operated/leak, leak: 61.97 lb/h}
  - {name: Argon welds, source: Cryostat, count: 150, failure_rate: feshm-5064/weld/leak, leak: 61.97 lb/h}
  - {name: Sealed joints, source: Cryostat, count: 12, failure_rate: feshm-5064/flange-closure-elbow/leak, leak: 61.97 lb/h}
  - {name: Fill system fails, source: Portable dewar, failure_rate: 4.2041e-5 /h, leak: sudden, zone: Bottom two feet, basis: 'Two vessels, piping, welds, valves and four reliefs.'}
  - {name: Vent valve left open, source: Portable dewar, count: 7, failure_rate: feshm-5064/human/omission-in-procedure, demands: 4.05556 /yr, leak: sudden, zone: Bottom two feet, basis: Seven closings every 90 days.}
