"""What hand methods take for granted, each as a change to a description. One that changes nothing is no step."""
