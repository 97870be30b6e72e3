module Greeting = Kit_greeting
module Widget = Kit_widget
