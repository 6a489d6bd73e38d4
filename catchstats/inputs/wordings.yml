# The ways that people write things. Case, accents and punctuation are ignored in headings.

# Cells that mean "no figure", and "none".
missing: [na, n/a, n.a., nan, "null", "#n/a", "-", "–", "—", "--", ., .., ..., ":", "?", x, nd, n/d,
          no data, missing, unknown, not known, not available, no return, closed]
# In a grid of months, these keep their place as a missing figure. Other gaps are no record.
lost: ["[x]", "[c]", "?", no data, missing, unknown, not known, not available, no return]
zero: [nil, none, zero]

cover_sheets: [cover, cover sheet, contents, table of contents, notes, note, about, readme, read me,
               metadata, info, information, instructions, key, guidance, title]

months:
  - [january, jan, januar]
  - [february, feb, februar]
  - [march, mar, mars]
  - [april, apr]
  - [may, mai]
  - [june, jun, juni]
  - [july, jul, juli]
  - [august, aug]
  - [september, sep, sept]
  - [october, oct, oktober, okt]
  - [november, nov]
  - [december, dec, desember, des]
whole_year: [annual, all, year, whole year, all year, season, whole season]

# Words that stand for one another in a heading, and words that add nothing to one.
same_words:
  number: ["no", nos, num, nr, numbers, "n"]
  weight: [wt, weights, wgt]
  catch: [catches, caught]
  licence: [license]
  licences: [licenses]
idle_words: [of, the, in, by]

# Other headings for the columns of the tables. A column's own name always counts.
headings:
  river: [river name, rivers, river key, river id, river code, district, district name, watercourse,
          catchment, river system, vassdrag, elv]
  region: [region name, area, reporting region, ea region]
  name: [display name, full name]
  gauge: [gauge id, gauge number, station, station id, station number]
  catchment_area_km2: [catchment area, drainage area]
  year: [season, yr, catch year, calendar year, aar, år]
  month: [month number, month name, mon, mth, mnth, måned]
  date: [day, datetime, date time, timestamp, time stamp, date fished, catch date, dato]
  species: [fish species, spp, sp, species name, fish type, art]
  method: [fishing method, capture method, fishery, fishery type, catch method, method of capture,
           method of fishing]
  licence: [licence number, licence id, licensee]
  gear: [gear type, net type, type of net, tackle, instrument]
  sea_age: [age, age class, age group, seaage, sea winters]
  retained: [kept, killed, harvest, harvested, landed, taken, retained catch, catch retained]
  released: [returned, put back, release, releases, released catch, catch released,
             catch and release, returned alive]
  weight_kg: [weight, total weight, retained weight, weight retained, catch weight, kept weight]
  effort: [fishing effort, netting effort, total effort]
  unit: [units, effort unit, effort units]
  licences: [licences issued, licences sold, permits]
  returns: [returns made, returns received]
  flow_m3s: [flow, discharge, q, mean flow, daily flow, mean daily flow, daily mean flow,
             gauged daily flow, river flow, mean discharge, streamflow, daily discharge,
             mean daily discharge, daily mean discharge, flow rate]
  count: [counts, counted, upstream count, fish count, net upstream count]
  efficiency: [counter efficiency]
  hours: [hours fished, duration]
  note: [notes, comment, comments, remark, remarks]
  alias: [other name, also known as, spelling]
# Headings that give a number of fish without saying what became of them.
catch_headings: [catch, total catch, declared catch, reported catch, number, fish, count, value,
                 quantity, number of fish, fish number, total number, total fish]
# Headings that give effort and its unit together.
effort_units:
  days: [days, days fished, effort days, licence days, fishing days, angler days]
  hours: [hours, hours fished, effort hours]
  tides: [tides, tides fished, effort tides]
quality_headings: [quality, flag, quality flag, quality code, completeness, data quality]
not_flow: [rain, rainfall, precipitation, precip, level, stage, height, depth, temperature]

# What a heading says of a column whose table is not known.
key_words: [id, code, key, name, site, beat, gauge, station, licence, angler, ref, vdrnr, class, group]
count_words: [catch, retained, released, count, number, fish, salmon, grilse, trout, kept, killed]
not_additive: [mean, average, avg, median, rate, ratio, cpue, per, percent, percentage, pct, share,
               proportion, change, index, efficiency, flow, level, temperature, rank]

# Other spellings of the values in a column with fixed choices.
values:
  species:
    salmon: [atlantic salmon, salmo salar, s salar, sal, wild salmon, grilse, laks]
    sea_trout: [seatrout, sewin, sewen, peal, white trout, migratory trout, salmo trutta, s trutta,
                st, sjøørret, sjøaure]
  method:
    rod: [rods, rod and line, rod line, angling, rod fishery]
    net: [nets, netting, net fishery, nets and fixed engines]
  sea_age:
    1SW: [grilse, "1", 1 sw, one sea winter, 1 sea winter]
    MSW: [multi sea winter, 2sw, 3sw, 2 sw, 3 sw, "2", "3"]
  position:
    below_fishery: [below, downstream]
    above_fishery: [above, upstream]
flags:
  true: ["true", "yes", "y", t, "1"]
  false: ["false", "no", "n", f, "0"]

# Flags on a reading of flow. One that is in neither list is a fault.
quality:
  unusable: [missing, suspect, invalid, bad, poor, rejected, incomplete, m, s]
  usable: [good, complete, estimated, unchecked, provisional, valid, checked, approved, ok,
           g, e, u, p, a]

# Each unit's quantity, its size in the unit that datasets store, and its spellings.
units:
  kg: {of: weight, size: 1, written: [kgs, kilograms, kilogram, kilos, kilogrammes]}
  lb: {of: weight, size: 0.45359237, written: [lbs, pounds, pound]}
  g: {of: weight, size: 0.001, written: [grams]}
  tonnes: {of: weight, size: 1000, written: [tonne]}
  m3/s: {of: flow, size: 1, written: [m3s, cumecs, cumec, m3s-1, m3 s-1, m3/sec, m^3/s]}
  m3/day: {of: flow, size: 1.1574074074074073e-05, written: [m3/d]}
  l/s: {of: flow, size: 0.001, written: [litres/s, l/sec]}
  Ml/d: {of: flow, size: 0.011574074074074073, written: [ml/day, mld]}
  cfs: {of: flow, size: 0.028316846592, written: [cusecs, ft3/s]}
  # Over one square kilometre: the catchment's area does the rest.
  mm/day: {of: runoff, size: 0.011574074074074073, written: [mm/d, mm per day]}
  m: {of: length, size: 1, written: [metres, meters]}
  km: {of: length, size: 1000, written: []}
  cm: {of: length, size: 0.01, written: []}
  mm: {of: length, size: 0.001, written: []}
  ft: {of: length, size: 0.3048, written: [feet]}
  m2: {of: area, size: 1, written: [sq m]}
  ha: {of: area, size: 10000, written: [hectares]}
  km2: {of: area, size: 1000000, written: [sq km]}
  "%": {of: share, size: 0.01, written: [percent, per cent, pct]}
  fish: {of: things, size: 1, written: [number, "no", count]}
  days: {of: things, size: 1, written: []}
  hours: {of: things, size: 1, written: [h, hrs]}

# What became of a fish, and the gears that show a method, where a cell says so.
fates:
  retained: [retained, kept, killed, harvested, landed]
  released: [catch and release, released, returned, put back, release]
fate_headings: [fate, outcome, disposition, status, retained or released, retained released,
                kept or released, kept released, catch type]
gears:
  net: [net, nets, netting, engine, engines, coble, seine, trap, traps, putcher, putchers, coracle,
        gillnet, driftnet]
  rod: [rod, fly, spinner, spinning, bait, lure, worm]

# Headings of a column that says what a series of readings measures, and the words for flow.
measure_headings: [measure, parameter, variable, determinand]
flow_words: [flow, flows, discharge, streamflow]
not_daily_means: [max, min, maximum, minimum, maxima, peak, peaks, amax, monthly]

# Words in a title that say what its bare figures are.
subjects:
  effort: [effort, days fished, rod days, licence days]
  counts: [count, counts, counter, counted]
  catches: [catch, retained, kept, killed, released]
  flows: [flow, flows, discharge, rain, rainfall, level, stage]
# A line with one of these is about the file, and its year is not the year of the catch.
publishing_words: [export, exported, printed, updated, published, created, generated, downloaded, revised,
                   saved, copyright, source, version, extracted, compiled, prepared, issued]

# Words for fish that belong in the catch but have no column, and for fish that do not belong.
unplaced: [unknown, undated, not known, unspecified, other, others, unallocated, no date, trout]
set_aside: [farmed, escaped, kelt, kelts, pink, of which, tagged, largest, heaviest, best]

# A river column may hold these, in rows that are not rivers.
wholes: [all, overall, summary, combined, national, total, totals, whole region]
statistics: [mean, average, avg, median, change]
region_words: [north, south, east, west, northern, southern, eastern, western, central, england,
               wales, welsh, scotland, ireland, norway, midlands, anglian, northumbria, yorkshire,
               wessex, cumbria, devon, cornwall, coast, region, area, and]

# Names that several rivers have, so that a gauging station's name does not settle which.
shared_names: [avon, blackwater, calder, carron, colne, dee, derwent, don, eden, esk, fleet, frome,
               leven, ouse, rother, stour, tyne, wye, yeo]
