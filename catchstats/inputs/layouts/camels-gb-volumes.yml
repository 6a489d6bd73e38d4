title: CAMELS-GB daily flows
source: CAMELS-GB (Coxon et al. 2020, UK Centre for Ecology & Hydrology).
recognise: [date, discharge_vol]
file_name: '(?:^|timeseries_)(?P<gauge>\d{4,6})[-_](?:(?P<station>.+?)_at_)?'
ignore: [precipitation, temperature, discharge_spec, pet, peti, humidity, shortwave_rad,
         longwave_rad, windspeed]

table: flows
columns: {river: station, gauge: gauge, date: date, flow_m3s: discharge_vol}
values: {unit: m3/s}
