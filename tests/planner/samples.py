"""One tiny scenario whose best plan can be worked out by hand, and one of any size.

All lies on a line: the depot at 0 km, `near` at 10, the site at 20, `far` at 30, and `lost` at 500, out of reach. The
van drives 1 km a minute on 0.5 kWh, so the round trip of 60 km takes 30 kWh. It has 25 and must keep 2.5, so it charges
7.5 kWh, which takes 15 minutes at 30 kW. With its fixed cost of 100, the plan costs 160.
"""

import random

from django.core.files.uploadedfile import SimpleUploadedFile

FILES = {
    "depots.csv": "id,name,x,y,opens\nD,Yard,0,0,08:00\n",
    "vehicles.csv": (
        "id,name,depot,capacity_kg,battery_kwh,consumption_kwh_per_km,reserve_soc_pct,fixed_cost\n"
        "van,Small van,D,100,25,0.5,10,100\n"
    ),
    "chargers.csv": "id,power_kw\nfast,30\n",
    "sites.csv": "id,name,x,y,charger,plugs\nS,Market,20,0,fast,1\n",
    "requests.csv": (
        "id,name,x,y,latest,service_min,load_kg\n"
        "near,Bäckerei,10,0,08:15,5,10\n"
        "far,Mill,30,0,,5,20\n"
        "lost,Island,500,0,,5,1\n"
    ),
    "settings.csv": "key,value\nspeed_kmh,60\n",
}

# The site is yet to be built. Time is free, so the plan takes the cheaper charger, for 5 on top of the 160.
CANDIDATES = FILES | {
    "chargers.csv": "id,power_kw,daily_cost\nslow,10,5\nfast,30,8\n",
    "sites.csv": "id,name,x,y,candidates,plugs\nS,Market,20,0,slow|fast,1\nT,Quarry,20,30,fast,\n",
}


def many_stops(count):
    chance = random.Random(count)
    stops = "".join(f"R{n},{chance.uniform(-20, 20):.2f},{chance.uniform(-20, 20):.2f},1\n" for n in range(count))
    return FILES | {
        "vehicles.csv": "id,depot,count,capacity_kg\nvan,D,unlimited,10\n",
        "requests.csv": "id,x,y,load_kg\n" + stops,
    }


def uploads(files):
    return [SimpleUploadedFile(name, text.encode() if isinstance(text, str) else text) for name, text in files.items()]


def encoded(files):
    return {name: text.encode() for name, text in files.items()}
