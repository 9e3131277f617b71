"""Two rides whose answers can be worked out by hand.

At 1 km a minute, the pickups are 10 and 20 minutes from the depot, and each has a window of 5 minutes. So every policy
refuses both without notice, and accepts both with an hour's. As booked, Ann gives an hour and Bob is known in advance.
"""

from tests.solver import shuttle

RIDES = {name: content.decode() for name, content in shuttle.FILES.items()} | {
    "vehicles.csv": "id,depot,capacity,battery_kwh,consumption_kwh_per_km\nbus,D,2,100,0.2\n",
    "requests.csv": (
        "id,x,y,dropoff_x,dropoff_y,earliest,latest,booked_at\n"
        "ann,10,0,15,0,02:00,02:05,01:00\nbob,20,0,25,0,05:00,05:05,\n"
    ),
}

# Two settings, since the hour's notice is in both tables.
SMALL = {
    "policies": ["full", "conservative"],
    "dynamisms": [1],
    "lead_times_min": [0, 60],
    "at_dynamism": 1,
    "seeds": 2,
    "iterations": 20,
}
DAYS = 2 * 2 * 2
