format: odh-assessment/1
power: {unavailability: feshm-5064/power/on-demand}
detection: {threshold: 19.5 %, unavailability: feshm-4240/odh-system/on-demand}
fans:
  - {name: Roof fans (example), direction: exhaust, flow: 6000 cfm, count: 2, start: on-alarm, delay: 10 s, ramp: 20 s, unavailability: {failure_rate: feshm-4240/fan/fails-to-run, test_interval: 1 month}}
sources:
  - {name: Helium system (example), gas: helium, inventory: 1000 L liquid, pressure: 18 bar, temperature: 294 K}
  - {name: LN2 supply (example), gas: nitrogen, inventory: 3000 gal liquid, pressure: 35 psig, temperature: saturated liquid, max_flow: 5 gpm liquid, isolation: {unavailability: feshm-5064/valve-solenoid/fails-to-operate, delay: 10 s}}
modes:
  - {name: Running, description: The refrigerator is cold and runs unattended.}
  - {name: U-tube work, description: Transfer lines are connected or removed.}
components:
  - {name: Compressors, failure_mode: leak, source: Helium system (example), count: 2, failure_rate: feshm-5064/compressor/leak, leak: {orifice: {area: 10 mm^2}}, basis: Example figures. Count the compressors.}
  - {name: Compressors, failure_mode: rupture, source: Helium system (example), count: 2, failure_rate: feshm-5064/compressor/rupture, leak: 100 g/s, basis: Example figures. Give the plant's full flow.}
  - {name: Helium reliefs, failure_mode: opens prematurely, source: Helium system (example), count: 4, failure_rate: feshm-5064/valve-relief/premature-open, leak: 20 g/s, basis: Example figures. Count those that vent indoors.}
  - {name: Helium dewar, failure_mode: loss of vacuum, source: Helium system (example), failure_rate: feshm-5064/dewar/loss-of-vacuum, leak: 100 g/s, basis: Example figures. Take the flow from the relief sizing.}
  - {name: LN2 lines, failure_mode: leak, source: LN2 supply (example), count: 3, failure_rate: feshm-5064/fluid-line/leak, isolated: true, leak: {orifice: {area: 10 mm^2}}, basis: Example figures. Count the lines after the valve.}
  - {name: LN2 lines, failure_mode: rupture, source: LN2 supply (example), count: 3, failure_rate: feshm-5064/fluid-line/rupture, isolated: true, leak: {orifice: {diameter: 0.5 in}}, basis: Example figures. Give the bore.}
  - {name: U-tube change, failure_mode: small release, source: Helium system (example), failure_rate: feshm-5064/u-tube-change/small, demands: 2 /day, leak: 10 scfm, modes: [U-tube work], basis: Example figures. Count the changes in a day of such work.}
  - {name: U-tube change, failure_mode: large release, source: Helium system (example), failure_rate: feshm-5064/u-tube-change/large, demands: 2 /day, leak: 50 g/s, modes: [U-tube work], basis: Example figures. Count the changes in a day of such work.}
discussion:
  summary: Example figures of the starter “Refrigerator building”. Replace the fans, the power, the detection, the sources and every row with this area's own, and then this text.
