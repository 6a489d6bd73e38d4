title: Scottish salmon and sea trout fishery statistics
source: Scottish Government, Marine Directorate.
notes:
  - Farmed salmon and finnock are not included in the Scottish catches.
official_names: true
recognise: [District, Method, Year]
headings:
  Month number: [Month]
  Wild MSW number: [MSW number, Wild MSW salmon number, Wild salmon MSW number, Wild MSW,
                    Wild salmon number]
  Wild MSW weight: [MSW weight, Wild MSW salmon weight, Wild salmon MSW weight, Wild salmon weight]
  Wild 1SW number: [1SW number, Wild 1SW salmon number, Wild salmon 1SW number, Wild 1SW,
                    Wild grilse number, Grilse number]
  Wild 1SW weight: [1SW weight, Wild 1SW salmon weight, Wild salmon 1SW weight,
                    Wild grilse weight, Grilse weight]
  Sea trout number: [Sea trout]
  Farmed MSW number: [Farmed salmon number]
  Farmed MSW weight: [Farmed salmon weight]
  Farmed 1SW number: [Farmed grilse number]
  Farmed 1SW weight: [Farmed grilse weight]
  Netting effort: [Effort, Net effort, Rod effort]
optional: [Region, Month number, Wild MSW weight, Wild 1SW weight, Sea trout weight, Netting effort]
ignore: [District ID, Report order, Month, Finnock number, Finnock weight, Farmed MSW number,
         Farmed MSW weight, Farmed 1SW number, Farmed 1SW weight]

# Method holds the gear and the fate of the fish, as in "Fixed Engine: Released".
columns: {river: District, region: Region, year: Year, month: Month number, method: Method}
tables:
  - table: catches
    columns: {retained: Wild MSW number, weight_kg: Wild MSW weight}
    values: {species: salmon, sea_age: MSW}
  - table: catches
    columns: {retained: Wild 1SW number, weight_kg: Wild 1SW weight}
    values: {species: salmon, sea_age: 1SW}
  - table: catches
    columns: {retained: Sea trout number, weight_kg: Sea trout weight}
    values: {species: sea_trout}
  - table: effort
    columns: {effort: Netting effort, unit: Method}
    translate:
      unit: {Fixed Engine: trap months, Net and Coble: crew months, Rod: days}
