"""The calculation as an explanatory note in Word."""
