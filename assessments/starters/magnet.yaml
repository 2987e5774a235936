format: odh-assessment/1
area: {height: 3.2 m}
places:
  - {name: Standing, height: 1.5 m}
  - {name: On the fill ladder, height: 2.5 m, ventilation_above: 1}
natural_ventilation: 0.25 ACH
power: {unavailability: feshm-5064/power/on-demand}
detection: {threshold: 19.5 %, heights: [0.3 m, 3 m], unavailability: feshm-4240/odh-system/on-demand}
fans:
  - {name: Room exhaust (example), direction: exhaust, flow: 8 ACH, unavailability: {failure_rate: feshm-4240/fan/fails-to-run, test_interval: 1 month}}
  - {name: Emergency exhaust (example), direction: exhaust, flow: 2500 m^3/h, start: on-alarm, delay: 10 s, unavailability: {failure_rate: feshm-4240/fan/fails-to-run, test_interval: 1 month}}
sources:
  - {name: Magnet helium (example), gas: helium, inventory: 120 L liquid}
  - {name: Magnet nitrogen (example), gas: nitrogen, inventory: 100 L liquid}
  - {name: Helium transport dewar (example), gas: helium, inventory: 100 L liquid}
modes:
  - {name: At field, description: The magnet is persistent and nobody works on it.}
  - {name: Filling or ramping, description: A transport dewar is in the room. A quench is likelier.}
components:
  - {name: Helium boil-off, source: Magnet helium (example), planned: true, leak: 0.5 L/day liquid, basis: Example figures. Take it from the maker's site planning guide. Leave it out if it is recovered.}
  - {name: Nitrogen boil-off, source: Magnet nitrogen (example), planned: true, leak: 7 L/day liquid, basis: Example figures. Take it from the maker's guide. An MRI magnet seldom has nitrogen.}
  - name: Quench
    failure_mode: into the room
    source: Magnet helium (example)
    failure_rate: 1 in 20 years
    leak: 120 L liquid over 2 min
    basis: Example figures. Ask the maker how often, and how fast. This magnet has no quench pipe. With one, as an MRI magnet has, give the chance that the pipe fails as the conditional probability.
  - {name: Quench, failure_mode: during a fill or a ramp, source: Magnet helium (example), failure_rate: 1e-3 /demand, demands: 1 /day, leak: 120 L liquid over 2 min, modes: [Filling or ramping], basis: Example figures. Give the chance for one fill or ramp.}
  - {name: Cryostat, failure_mode: loss of vacuum, sources: [Magnet helium (example), Magnet nitrogen (example)], failure_rate: feshm-5064/dewar/loss-of-vacuum, leak: sudden, basis: Example figures. Both vessels are taken to empty at once.}
  - {name: Transfer losses, source: Helium transport dewar (example), planned: true, demands: 1 /day, leak: 5 L liquid over 60 min, modes: [Filling or ramping], basis: Example figures. Give what one fill vents into the room.}
  - {name: Transport dewar, failure_mode: loss of vacuum, source: Helium transport dewar (example), failure_rate: feshm-5064/dewar/loss-of-vacuum, leak: sudden, modes: [Filling or ramping], basis: Example figures. Add the nitrogen dewar too if it is brought in.}
discussion:
  summary: Example figures of the starter “NMR or MRI room”. Replace the room's height, the places, the ventilation, the detection, the sources and every row with this area's own, and then this text. The rise in room pressure during a quench is not assessed here.
