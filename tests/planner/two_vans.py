"""A scenario to edit. Each van has room for two stops, so one goes east for 40 km and the other west for 60."""

FILES = {
    "depots.csv": "id,x,y\nD,0,0\n",
    "vehicles.csv": "id,name,depot,count,capacity_kg,fixed_cost\nvan,Van,D,2,20,0\nbike,Bike,D,1,10,100\n",
    "requests.csv": "id,name,x,y,load_kg\na,Mill,10,0,10\nb,Farm,20,0,10\nc,Inn,-30,0,10\n",
    "settings.csv": "key,value\nspeed_kmh,60\n",
}


def route_of(details, request):
    return next(n for n, route in enumerate(details["routes"]) if any(s["id"] == request for s in route["stops"]))
