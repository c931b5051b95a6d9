{{ loaded('immigration') }}
